package codec

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"flowtime/core/codec/internal/markup"
	"flowtime/core/codec/internal/roles"
	"flowtime/core/codec/internal/sheet"
	"flowtime/core/codec/internal/table"
	"flowtime/core/codec/internal/text"
	"flowtime/core/codec/internal/typed"
)

// This file has the sources that can hold several tables: zip archives, workbooks and web pages.

func isZip(head []byte) bool {
	return bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("PK\x05\x06"))
}

// choosePart returns the index of the part that the options name, or of the only one with the best score.
func (im *importer) choosePart(noun string, names []string, score func(i int) (int, error)) (int, error) {
	const most = 30 // that are looked at
	if len(names) == 1 {
		return 0, nil
	}
	question := &AmbiguousValueError{Option: "sheet"}
	chosen, best := slices.Index(names, im.options.Sheet), -1
	var all []Choice
	for i, name := range names[:min(len(names), most)] {
		all = append(all, Choice{name, noun + " " + name})
		if im.options.Sheet != "" {
			continue
		}
		s, err := score(i)
		if err != nil {
			return 0, err
		}
		if s > best {
			chosen, best, question.Choices = i, s, nil
		}
		if s == best {
			question.Choices = append(question.Choices, all[i])
		}
	}
	if chosen < 0 {
		question.Choices = all
	}
	if im.review != nil {
		im.review.Sheets = all
	}
	if question.Value = counted(len(question.Choices), noun); len(question.Choices) > 1 {
		return 0, question
	}
	if im.review != nil {
		im.review.Sheet = names[chosen]
	}
	im.note("The jobs are from the %s %s, one of %d.", noun, text.Quote(names[chosen]), len(names))
	return chosen, nil
}

// tableScore is 2 for lines whose headings time jobs, 1 for others with a table of times, and else 0.
func tableScore(lines []text.Line) int {
	if _, ok := table.FindHeader(lines); ok {
		return 2
	}
	if grid, _ := typed.Read(lines, true); grid != nil && grid.Header != nil {
		return 2
	}
	layout, ok := table.ByContent(lines)
	switch {
	case !ok:
		return 0
	case roles.Find(layout.Header, roles.Size) >= 0:
		return 2
	}
	return 1
}

func (im *importer) readArchive(in *input, page *text.CodePage) error {
	// A zip's directory is at its end.
	packed, err := io.ReadAll(in)
	if err != nil {
		return err
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return errors.New("the zip archive or workbook is cut off or damaged")
	}
	in.layers++
	left := new(maxBytes)
	open := func(name string) (io.Reader, error) {
		i := slices.IndexFunc(archive.File, func(f *zip.File) bool { return f.Name == name })
		if i < 0 {
			return nil, fs.ErrNotExist
		}
		const encrypted = 1
		r, err := archive.File[i].Open()
		if err != nil || archive.File[i].Flags&encrypted != 0 {
			return nil, fmt.Errorf("%s in the zip archive is damaged, has a password, or is packed in an unusual way; unpack it first", text.Quote(name))
		}
		return &layer{r, in, explainZip, left}, nil
	}
	var names []string
	for _, f := range archive.File {
		switch base := path.Base(f.Name); {
		case f.Name == sheet.Index:
			return im.readWorkbook(in, open, page)
		case f.Name == "xl/workbook.bin", f.Name == "word/document.xml", f.Name == "content.xml", f.Name == "Index/Document.iwa":
			return errors.New("the file is an office document other than an .xlsx workbook; save its table as .xlsx or CSV, or copy it and paste it")
		case !f.FileInfo().IsDir() && base[0] != '.' && !strings.HasPrefix(f.Name, "__MACOSX/"):
			names = append(names, f.Name)
		}
	}
	if len(names) == 0 {
		return errors.New("the zip archive holds no file")
	}
	i, err := im.choosePart("file", names, func(i int) (int, error) { return fileScore(names[i]), nil })
	if err != nil {
		return err
	}
	r, err := open(names[i])
	if err != nil {
		return err
	}
	if im.options.Sheet == names[i] {
		im.options.Sheet = ""
	}
	in.push(r, explainZip)
	return im.readAny(in, page)
}

func explainZip(err error) error {
	return fmt.Errorf("the zip archive or workbook is damaged (%w)", err)
}

// fileScore is 0 for the files that come with data, such as a README.
func fileScore(name string) int {
	base := strings.ToLower(path.Base(name))
	if strings.HasPrefix(base, "readme") || strings.HasPrefix(base, "licen") || slices.Contains([]string{".md", ".pdf", ".png", ".jpg", ".py", ".db", ".ini"}, path.Ext(base)) {
		return 0
	}
	return 1
}

func (im *importer) readWorkbook(in *input, open sheet.Opener, page *text.CodePage) error {
	im.report.Format = formatWorkbook
	book, err := sheet.Open(open)
	if err != nil {
		return err
	}
	i, err := im.choosePart("sheet", book.Sheets, func(i int) (int, error) {
		r, err := book.Sheet(i)
		if err != nil {
			return 0, err
		}
		return tableScore(text.NewLines(r, page).Ahead(100)), nil
	})
	if err != nil {
		return err
	}
	r, err := book.Sheet(i)
	if err != nil {
		return err
	}
	in.push(r, func(err error) error { return err })
	return im.readLines(text.NewLines(in, page))
}

func (im *importer) readHTML(r *bufio.Reader, page *text.CodePage) error {
	im.report.Format = formatHTML
	tables, around, err := markup.Tables(r, page)
	if err != nil {
		return err
	}
	if len(tables) == 0 {
		return errors.New("the file is a web page with no table; " + formatsRead)
	}
	names := inOrder(len(tables), nil, func(i int) string { return strconv.Itoa(i + 1) })
	i, err := im.choosePart("table", names, func(i int) (int, error) { return tableScore(tables[i][:min(len(tables[i]), 100)]), nil })
	if err != nil {
		return err
	}
	for _, line := range around {
		im.takeQuantum(line)
	}
	return im.readLines(text.Replay(tables[i]))
}
