# A random wait
# A job rolls a die, and waits that many times its own size.

sides = isqrt(n // m) or 1
due = {}
resting = queue()
ready = queue()

def arrive(job):
    roll = 1 + random(sides)
    due[job] = now() + roll * job.size
    resting.push(job, due[job])
    if due[job] > now():
        wake(due[job], why = "%s rolled %d of %d" % (job, roll, sides))

def decide():
    while resting and due[resting.peek()] <= now():
        job = resting.pop()
        ready.push(job, job.size)
    for machine in idle():
        if ready:
            start(ready.pop(), machine, why = "its wait is over")
