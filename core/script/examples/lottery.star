# Lottery
# An idle machine draws a waiting job by lot. Smaller jobs hold more tickets.

def draw(jobs):
    largest = max([job.size for job in jobs])
    tickets = [(largest + 1) // (job.size + 1) for job in jobs]
    total = sum(tickets)
    ticket = random(total)
    for job, held in zip(jobs, tickets):
        if ticket < held:
            return job, "it held %d of the %d tickets" % (held, total)
        ticket -= held

def decide():
    for machine in idle():
        jobs = waiting()
        if jobs:
            job, odds = draw(jobs)
            start(job, machine, why = odds)
