# Kill-and-restart
# The paper's Algorithm 4, whole: large jobs are killed once they block too many.

limit = isqrt(n * m)  # the paper's ℓ
active = set()        # the large jobs, at most ℓ
weakest = queue()     # the same, next to retire first
unstarted = set()     # those of them that wait
small = queue()
large = queue()
state.volume = 0      # P, the sum of all sizes so far
state.blocked = 0     # φ

def arrive(job):
    state.volume += job.size
    if job.size * limit <= 4 * state.volume:
        add_small(job)
        return
    mark(job, "large")
    add_large(job)
    if len(active) == limit:
        retire(weakest.pop())
    active.add(job)
    weakest.push(job, (job.size, -job.id))

def retire(job):
    active.remove(job)
    if job in unstarted:  # it becomes a proxy
        unstarted.remove(job)
        add_small(job)

def add_large(job):
    unstarted.add(job)
    large.push(job, job.size)

def add_small(job):
    mark(job, "small")
    small.push(job, job.size)
    blockers = [i for i in range(m // 2, m) if running(i) in active]
    if not blockers:
        return
    state.blocked += 1
    show("blocked", state.blocked, limit)
    if state.blocked == limit:
        for machine in blockers:
            add_large(kill(machine, why = "%d small jobs were blocked" % limit))
        state.blocked = 0

def large_is_smallest():
    while large and large.peek() not in unstarted:
        large.pop()  # a proxy now
    if not large or not small:
        return bool(large)
    return large.peek().size < small.peek().size

def decide():
    for machine in idle():
        mixed = machine >= m // 2  # the others are kept for small jobs
        if mixed and large_is_smallest():
            job = large.pop()
            unstarted.remove(job)
            start(job, machine, why = "it is the smallest job")
            state.blocked = 0
        elif small:
            start(small.pop(), machine, why = "it is the smallest small job")
    show("blocked", state.blocked, limit)
