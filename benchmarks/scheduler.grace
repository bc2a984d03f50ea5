// A task scheduler: a simulated kernel runs producers, workers, a disk and a logger,
// which talk through bounded channels and share a lock.
import "harness" as harness

// ---- Queues

// A first-in, first-out queue on a ring of fixed capacity.
class ringOfCapacity(capacity) {
    def slots = list.empty
    var head := 0
    var size is readable := 0
    repeat (capacity) times { slots.add 0 }

    method isEmpty { size == 0 }
    method isFull { size == capacity }

    method add(item) {
        slots.at(((head + size) % capacity) + 1) put(item)
        size := size + 1
    }

    method removeFirst {
        def item = slots.at(head + 1)
        head := (head + 1) % capacity
        size := size - 1
        item
    }
}

// Sleeping tasks, in a list with the earliest alarm last.
class alarmClock {
    def sleepers = list.empty

    method add(sleeper) {
        var index := sleepers.size + 1
        sleepers.addLast(sleeper)
        while { (index > 1) && { sleepers.at(index - 1).wakeTime <= sleeper.wakeTime } } do {
            sleepers.at(index) put(sleepers.at(index - 1))
            index := index - 1
        }
        sleepers.at(index) put(sleeper)
    }

    method dueAt(time) do(action) {
        while { sleepers.isEmpty.not && { sleepers.last.wakeTime <= time } } do {
            action.apply(sleepers.removeLast)
        }
    }
}

// ---- The kernel

def priorityLevels = 4

class kernel {
    def readyQueues = list.empty
    def alarms = alarmClock
    def tasks = list.empty
    var now is readable := 0
    var idleTicks := 0
    repeat (priorityLevels) times { readyQueues.add(ringOfCapacity 32) }

    method spawn(newcomer) {
        tasks.add(newcomer)
        makeReady(newcomer)
    }

    method makeReady(waiter) {
        waiter.becameReadyAt(now)
        readyQueues.at(waiter.priority).add(waiter)
    }

    method suspend(sleeper) during(ticks) {
        sleeper.wakeTime := now + ticks
        alarms.add(sleeper)
    }

    method runFor(ticks) {
        repeat (ticks) times {
            now := now + 1
            alarms.dueAt(now) do { sleeper -> makeReady(sleeper) }
            dispatch
        }
    }

    method dispatch is confidential {
        for (readyQueues) do { queue ->
            if (queue.isEmpty.not) then {
                def chosen = queue.removeFirst
                chosen.startedAt(now)
                chosen.step.applyTo(chosen) in(self)
                return
            }
        }
        idleTicks := idleTicks + 1
    }

    method checksum {
        tasks.fold { sum, each -> harness.mix(sum, each.summary) } startingWith(idleTicks)
    }
}

// ---- What a task asks of the kernel at the end of its step

def proceed = object {
    method applyTo(caller) in(system) { system.makeReady(caller) }
}

class sleepFor(ticks) {
    method applyTo(caller) in(system) { system.suspend(caller) during(ticks) }
}

class waitIn(waitingRoom) {
    method applyTo(caller) in(_) { waitingRoom.add(caller) }
}

// ---- Synchronisation

trait waking {
    method wakeOneOf(waiters) in(system) is confidential {
        if (waiters.isEmpty.not) then { system.makeReady(waiters.removeFirst) }
    }
}

class channelOfCapacity(capacity) in(owner) {
    use waking
    def buffer = ringOfCapacity(capacity)
    def senders = ringOfCapacity 32
    def receivers = ringOfCapacity 32

    method send(message) then(action) {
        if (buffer.isFull) then { return waitIn(senders) }
        buffer.add(message)
        wakeOneOf(receivers) in(owner)
        action.apply
    }

    method receive(action) {
        if (buffer.isEmpty) then { return waitIn(receivers) }
        def message = buffer.removeFirst
        wakeOneOf(senders) in(owner)
        action.apply(message)
    }
}

class lockIn(owner) {
    use waking
    def contenders = ringOfCapacity 32
    var isHeld := false

    method acquire(action) {
        if (isHeld) then { return waitIn(contenders) }
        isHeld := true
        action.apply
    }

    method release {
        isHeld := false
        wakeOneOf(contenders) in(owner)
    }
}

class jobNumbered(serial') cost(cost') track(track') {
    def serial is public = serial'
    def cost is public = cost'
    def track is public = track'
    var result is public := 0
}

// ---- Tasks

class taskOfPriority(priority') {
    def priority is public = priority'
    var wakeTime is public := 0
    var readySince := 0
    var longestWait := 0
    var stepsTaken := 0

    method step is abstract
    method output is abstract

    method becameReadyAt(time) { readySince := time }

    method startedAt(time) {
        longestWait := max(longestWait, time - readySince)
        stepsTaken := stepsTaken + 1
    }

    method summary { stepsTaken + longestWait + output }
}

class producerFor(jobs) seeded(seed) {
    inherit taskOfPriority 2
    def random = harness.randomSeeded(seed)
    var made := 0
    var pending := nextJob

    method nextJob is confidential {
        made := made + 1
        jobNumbered(made) cost(1 + random.below 4) track(random.below 200)
    }

    method step {
        jobs.send(pending) then {
            pending := nextJob
            sleepFor(10 + random.below 50)
        }
    }

    method output { made }
}

// Takes a job, computes, updates the shared ledger under the lock, and passes the job on.
class workerFrom(jobs) to(results) guardedBy(lock) updating(ledger) {
    inherit taskOfPriority 3
    var phase := "idle"
    var job
    var remaining := 0
    var finished := 0

    method step {
        if (phase == "idle") then {
            fetch
        } elseif { phase == "computing" } then {
            compute
        } elseif { phase == "locking" } then {
            lock.acquire { enter "recording" }
        } elseif { phase == "recording" } then {
            record
        } else {
            results.send(job) then { enter "idle" }
        }
    }

    method enter(nextPhase) is confidential {
        phase := nextPhase
        proceed
    }

    method fetch is confidential {
        jobs.receive { received ->
            job := received
            remaining := received.cost
            enter "computing"
        }
    }

    method compute is confidential {
        job.result := (job.result * 17 + job.serial + remaining) % 4093
        remaining := remaining - 1
        if (remaining == 0) then { enter "locking" } else { proceed }
    }

    method record is confidential {
        def account = (job.result % ledger.size) + 1
        ledger.at(account) put(ledger.at(account) + job.cost)
        lock.release
        finished := finished + 1
        enter "sending"
    }

    method output { finished }
}

// Seeks to each job's track, and then reports the job as written.
class diskFrom(requests) to(written) {
    inherit taskOfPriority 1
    def inFlight = ringOfCapacity 1
    var arm := 0
    var travel := 0
    var job

    method step {
        if (inFlight.isEmpty) then { seek } else { written.send(job) then { finish } }
    }

    method seek is confidential {
        requests.receive { received ->
            def distance = (received.track - arm).abs
            travel := travel + distance
            arm := received.track
            job := received
            inFlight.add(received)
            sleepFor(1 + (distance / 16).floor)
        }
    }

    method finish is confidential {
        inFlight.removeFirst
        proceed
    }

    method output { travel }
}

class loggerFrom(written) {
    inherit taskOfPriority 4
    var digest := 0

    method step {
        written.receive { job ->
            digest := harness.mix(digest, job.result)
            proceed
        }
    }

    method output { digest }
}

// Now and then holds the lock for a while, and halves every entry of the ledger.
class auditorOf(ledger) guardedBy(lock) {
    inherit taskOfPriority 1
    var isAuditing := false
    var highest := 0

    method step {
        if (isAuditing) then { return conclude }
        lock.acquire {
            isAuditing := true
            sleepFor 6
        }
    }

    method conclude is confidential {
        for (ledger.indices) do { account ->
            highest := max(highest, ledger.at(account))
            ledger.at(account) put((ledger.at(account) / 2).floor)
        }
        lock.release
        isAuditing := false
        sleepFor 150
    }

    method output { highest }
}

method simulate(ticks) {
    def system = kernel
    def jobs = channelOfCapacity 6 in(system)
    def requests = channelOfCapacity 3 in(system)
    def written = channelOfCapacity 4 in(system)
    def lock = lockIn(system)
    def ledger = list [0, 0, 0, 0, 0, 0, 0, 0]
    for (1..3) do { seed -> system.spawn(producerFor(jobs) seeded(seed)) }
    repeat 4 times { system.spawn(workerFrom(jobs) to(requests) guardedBy(lock) updating(ledger)) }
    system.spawn(diskFrom(requests) to(written))
    system.spawn(loggerFrom(written))
    system.spawn(auditorOf(ledger) guardedBy(lock))
    system.runFor(ticks)
    system.checksum
}

harness.measure { size -> simulate(size) } full 240000 giving 329695 small 300 giving 488026
