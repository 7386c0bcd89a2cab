# Longest first
# An idle machine takes the largest waiting job.

ready = queue()

def arrive(job):
    ready.push(job, -job.size)

def decide():
    for machine in idle():
        if ready:
            start(ready.pop(), machine, why = "it is the largest")
