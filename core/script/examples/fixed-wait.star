# A fixed wait
# A job waits for a multiple of its own size, in case smaller jobs are coming.

factor = param("factor", 1)
resting = queue()
ready = queue()

def due(job):
    return job.release + factor * job.size

def arrive(job):
    resting.push(job, due(job))
    if due(job) > now():
        wake(due(job), why = "%s rests until then" % job)

def decide():
    while resting and due(resting.peek()) <= now():
        job = resting.pop()
        ready.push(job, job.size)
    for machine in idle():
        if ready:
            start(ready.pop(), machine, why = "its wait is over")
    show("still resting", len(resting))
