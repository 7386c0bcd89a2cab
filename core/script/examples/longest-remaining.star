# Longest remaining time
# At each slice of time, the jobs with the most work left get the machines.

slices = param("slices_per_unit", 1)
ready = queue()
state.alarm = 0

def arrive(job):
    ready.push(job, -job.remaining)

def decide():
    for machine in idle():
        if ready:
            start(ready.pop(), machine, why = "it has the most left")
    while ready:
        machine = min(range(m), key = lambda i: running(i).remaining)
        if running(machine).remaining >= ready.peek().remaining:
            break
        job = pause(machine, why = "another job has more left")
        start(ready.pop(), machine, why = "it has the most left")
        ready.push(job, -job.remaining)
    if ready and state.alarm <= now():
        state.alarm = now() + (unit // slices or 1)
        wake(state.alarm)
