package guard

import (
	"fmt"
	"math/big"

	"go.starlark.net/syntax"
)

// Limits on a program's shape, which keep the interpreter's own stack small.
const (
	maxDepth     = 200
	maxFunctions = 100
	// A function with more expressions than this pays for its frame at each call.
	largeFunction = 400
)

// Loop is the lines of a while statement.
type Loop struct{ First, Last int }

// Shape is what Rewrite has seen on its way. It spares the caller a walk whose depth nothing has checked.
type Shape struct {
	Loops []Loop             // the inner ones first
	Calls []*syntax.CallExpr // those of a plain name
}

// Rewrite puts checks into a parsed file, which keeps its meaning and its positions. An error is a syntax.Error.
func Rewrite(file *syntax.File) (Shape, error) {
	var r rewriter
	file.Stmts = r.block(file.Stmts)
	return r.shape, r.err
}

type rewriter struct {
	depth, functions, expressions int
	at                            syntax.Position // of the statement
	shape                         Shape
	err                           error
}

func (r *rewriter) fail(at syntax.Position, message string) {
	if r.err == nil {
		r.err = syntax.Error{Pos: at, Msg: message}
	}
}

// descend reports whether there is room for one more level. If so, the caller takes it off depth again.
func (r *rewriter) descend() bool {
	if r.depth == maxDepth {
		r.fail(r.at, fmt.Sprintf("the code is nested more than %d deep", maxDepth))
		return false
	}
	r.depth++
	return true
}

func checked(check string, x syntax.Expr, at syntax.Position) syntax.Expr {
	return &syntax.IndexExpr{X: &syntax.Ident{NamePos: at, Name: check}, Lbrack: at, Y: x, Rbrack: at}
}

func (r *rewriter) block(statements []syntax.Stmt) []syntax.Stmt {
	if len(statements) == 0 || !r.descend() {
		return statements
	}
	var out []syntax.Stmt
	for _, statement := range statements {
		out = append(out, r.statement(statement)...)
	}
	r.depth--
	return out
}

func (r *rewriter) statement(statement syntax.Stmt) []syntax.Stmt {
	switch s := statement.(type) {
	case *syntax.AssignStmt:
		r.at = s.OpPos
		s.LHS, s.RHS = r.target(s.LHS), r.expr(s.RHS)
		if s.Op != syntax.EQ {
			return update(s)
		}
	case *syntax.ExprStmt:
		r.at = syntax.Start(s.X)
		s.X = r.expr(s.X)
	case *syntax.ReturnStmt:
		r.at = s.Return
		s.Result = r.expr(s.Result)
	case *syntax.IfStmt:
		r.at = s.If
		s.Cond, s.True, s.False = r.expr(s.Cond), r.block(s.True), r.block(s.False)
	case *syntax.ForStmt:
		r.at = s.For
		s.Vars, s.X, s.Body = r.target(s.Vars), r.expr(s.X), r.block(s.Body)
	case *syntax.WhileStmt:
		r.at = s.While
		s.Cond, s.Body = checked(checkLoop, r.expr(s.Cond), s.While), r.block(s.Body)
		r.shape.Loops = append(r.shape.Loops, Loop{int(s.While.Line), int(r.at.Line)})
	case *syntax.DefStmt:
		r.at = s.Def
		if frame := r.function(s.Def, s.Params, func() { s.Body = r.block(s.Body) }); frame != nil {
			s.Body = append([]syntax.Stmt{&syntax.ExprStmt{X: frame}}, s.Body...)
		}
	case *syntax.LoadStmt:
		r.fail(s.Load, "a script cannot load other files")
	}
	return []syntax.Stmt{statement}
}

// function rewrites a function, and returns the check that must come first in it, if it needs one.
func (r *rewriter) function(at syntax.Position, params []syntax.Expr, body func()) syntax.Expr {
	if r.functions++; r.functions > maxFunctions {
		r.fail(at, fmt.Sprintf("a script can have at most %d functions", maxFunctions))
	}
	for _, param := range params {
		if named, ok := param.(*syntax.BinaryExpr); ok {
			named.Y = r.expr(named.Y)
		}
	}
	before := r.expressions
	body()
	size := r.expressions - before + 32*len(params)
	if size <= largeFunction {
		return nil
	}
	return checked(checkFrame, &syntax.Literal{Token: syntax.INT, TokenPos: at, Value: int64(size / 4)}, at)
}

// update turns x += y into x = x + y with checks. Whatever x is a part of is still evaluated once.
func update(s *syntax.AssignStmt) []syntax.Stmt {
	var out []syntax.Stmt
	name := func(text string) *syntax.Ident { return &syntax.Ident{NamePos: s.OpPos, Name: text} }
	keep := func(as string, x syntax.Expr) {
		out = append(out, &syntax.AssignStmt{OpPos: s.OpPos, Op: syntax.EQ, LHS: name(as), RHS: x})
	}
	var place func() syntax.Expr
	switch lhs := unparenthesised(s.LHS).(type) {
	case *syntax.Ident:
		place = func() syntax.Expr { return &syntax.Ident{NamePos: lhs.NamePos, Name: lhs.Name} }
	case *syntax.DotExpr:
		keep("$whole", lhs.X)
		place = func() syntax.Expr {
			return &syntax.DotExpr{X: name("$whole"), Dot: lhs.Dot, NamePos: lhs.NamePos, Name: lhs.Name}
		}
	case *syntax.IndexExpr:
		keep("$whole", lhs.X)
		keep("$part", lhs.Y)
		place = func() syntax.Expr {
			return &syntax.IndexExpr{X: name("$whole"), Lbrack: lhs.Lbrack, Y: name("$part"), Rbrack: lhs.Rbrack}
		}
	default:
		return []syntax.Stmt{s} // the resolver refuses it
	}
	op := s.Op - syntax.PLUS_EQ + syntax.PLUS
	value := &syntax.BinaryExpr{X: checked(checkUpdated, place(), s.OpPos), OpPos: s.OpPos, Op: op, Y: checked(checkOperand, s.RHS, s.OpPos)}
	return append(out, &syntax.AssignStmt{OpPos: s.OpPos, Op: syntax.EQ, LHS: place(), RHS: value})
}

func unparenthesised(x syntax.Expr) syntax.Expr {
	for {
		inner, ok := x.(*syntax.ParenExpr)
		if !ok {
			return x
		}
		x = inner.X
	}
}

// target rewrites the left of an assignment. What cannot be assigned to is left for the resolver to refuse.
func (r *rewriter) target(x syntax.Expr) syntax.Expr {
	if !r.descend() {
		return x
	}
	r.expressions++
	switch x := x.(type) {
	case *syntax.ParenExpr:
		x.X = r.target(x.X)
	case *syntax.TupleExpr:
		rewriteAll(x.List, r.target)
	case *syntax.ListExpr:
		rewriteAll(x.List, r.target)
	case *syntax.DotExpr:
		x.X = r.expr(x.X)
	case *syntax.IndexExpr:
		r.expr(x)
	}
	r.depth--
	return x
}

func rewriteAll(list []syntax.Expr, rewrite func(syntax.Expr) syntax.Expr) {
	for i, x := range list {
		list[i] = rewrite(x)
	}
}

func (r *rewriter) expr(x syntax.Expr) syntax.Expr {
	if x == nil || !r.descend() {
		return x
	}
	r.expressions++
	x = r.rewritten(x)
	r.depth--
	return x
}

func (r *rewriter) rewritten(expr syntax.Expr) syntax.Expr {
	switch x := expr.(type) {
	case *syntax.Literal:
		r.literal(x)
	case *syntax.ParenExpr:
		x.X = r.expr(x.X)
	case *syntax.TupleExpr:
		rewriteAll(x.List, r.expr)
	case *syntax.ListExpr:
		rewriteAll(x.List, r.expr)
	case *syntax.CondExpr:
		x.Cond, x.True, x.False = r.expr(x.Cond), r.expr(x.True), r.expr(x.False)
	case *syntax.UnaryExpr:
		if x.X = r.expr(x.X); x.Op == syntax.STAR || x.Op == syntax.STARSTAR {
			x.X = checked(checkSpread, x.X, x.OpPos)
		}
	case *syntax.BinaryExpr:
		r.binary(x)
	case *syntax.CallExpr:
		if _, plain := x.Fn.(*syntax.Ident); plain {
			r.shape.Calls = append(r.shape.Calls, x)
		}
		x.Fn = r.expr(x.Fn)
		rewriteAll(x.Args, r.expr)
	case *syntax.DotExpr:
		if x.X = r.expr(x.X); methodNames[x.Name.Name] {
			x.X = checked(checkReceiver, x.X, x.Dot)
		}
	case *syntax.IndexExpr:
		x.X, x.Y = checked(checkKeyed, r.expr(x.X), x.Lbrack), r.expr(x.Y)
	case *syntax.SliceExpr:
		x.X, x.Lo, x.Hi, x.Step = r.expr(x.X), r.expr(x.Lo), r.expr(x.Hi), r.expr(x.Step)
		return checked(checkMade, x, x.Lbrack)
	case *syntax.DictExpr:
		for _, item := range x.List {
			entry := item.(*syntax.DictEntry)
			entry.Key, entry.Value = checked(checkWeighed, r.expr(entry.Key), entry.Colon), r.expr(entry.Value)
		}
		if len(x.List) > 32 {
			return checked(checkPairs, x, x.Lbrace) // a copy, whose price covers keys that collide
		}
		return checked(checkMade, x, x.Lbrace)
	case *syntax.Comprehension:
		return r.comprehension(x)
	case *syntax.LambdaExpr:
		if frame := r.function(x.Lambda, x.Params, func() { x.Body = r.expr(x.Body) }); frame != nil {
			x.Body = &syntax.BinaryExpr{X: frame, OpPos: x.Lambda, Op: syntax.OR, Y: x.Body}
		}
	}
	return expr
}

func (r *rewriter) literal(x *syntax.Literal) {
	switch value := x.Value.(type) {
	case string:
		if len(value) > MaxText {
			r.fail(x.TokenPos, fmt.Sprintf("a string can have at most %d bytes", MaxText))
		}
	case *big.Int:
		if value.BitLen() > MaxIntBits {
			r.fail(x.TokenPos, fmt.Sprintf("an integer can have at most %d bits", MaxIntBits))
		}
	}
}

func (r *rewriter) binary(x *syntax.BinaryExpr) {
	quick := isEmptyList(x.X) || isEmptyList(x.Y)
	x.X, x.Y = r.expr(x.X), r.expr(x.Y)
	switch x.Op {
	case syntax.AND, syntax.OR, syntax.EQ: // the last names an argument
	case syntax.IN, syntax.NOT_IN:
		x.Y = checked(checkSearched, x.Y, x.OpPos)
	case syntax.EQL, syntax.NEQ, syntax.LT, syntax.LE, syntax.GT, syntax.GE:
		if !quick {
			x.X, x.Y = checked(checkWeighed, x.X, x.OpPos), checked(checkWeighed, x.Y, x.OpPos)
		}
	default:
		x.X, x.Y = checked(checkOperand, x.X, x.OpPos), checked(checkOperand, x.Y, x.OpPos)
	}
}

func isEmptyList(x syntax.Expr) bool {
	list, ok := x.(*syntax.ListExpr)
	return ok && len(list.List) == 0
}

func (r *rewriter) comprehension(x *syntax.Comprehension) syntax.Expr {
	if len(x.Clauses) > maxDepth {
		r.fail(x.Lbrack, fmt.Sprintf("the code is nested more than %d deep", maxDepth))
	}
	for _, clause := range x.Clauses {
		switch c := clause.(type) {
		case *syntax.ForClause:
			c.Vars, c.X = r.target(c.Vars), r.expr(c.X)
		case *syntax.IfClause:
			c.Cond = r.expr(c.Cond)
		}
	}
	entry, ok := x.Body.(*syntax.DictEntry)
	if !ok {
		x.Body = r.expr(x.Body)
		return x
	}
	x.Curly, x.Body = false, &syntax.TupleExpr{List: []syntax.Expr{r.expr(entry.Key), r.expr(entry.Value)}}
	return checked(checkPairs, x, x.Lbrack)
}
