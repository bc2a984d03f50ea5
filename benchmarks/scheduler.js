// The twin of scheduler.grace.
"use strict";
const harness = require("./harness");

class Ring {
  constructor(capacity) {
    this.slots = new Array(capacity).fill(null);
    this.head = 0;
    this.size = 0;
  }
  isEmpty() { return this.size === 0; }
  isFull() { return this.size === this.slots.length; }
  add(item) {
    this.slots[(this.head + this.size) % this.slots.length] = item;
    this.size++;
  }
  removeFirst() {
    const item = this.slots[this.head];
    this.head = (this.head + 1) % this.slots.length;
    this.size--;
    return item;
  }
}

class AlarmClock {
  sleepers = [];
  add(sleeper) {
    const sleepers = this.sleepers;
    let index = sleepers.length;
    sleepers.push(sleeper);
    for (; index > 0 && sleepers[index - 1].wakeTime <= sleeper.wakeTime; index--) {
      sleepers[index] = sleepers[index - 1];
    }
    sleepers[index] = sleeper;
  }
  forEachDue(time, action) {
    const sleepers = this.sleepers;
    while (sleepers.length > 0 && sleepers[sleepers.length - 1].wakeTime <= time) action(sleepers.pop());
  }
}

const PRIORITY_LEVELS = 4;

class Kernel {
  readyQueues = Array.from({ length: PRIORITY_LEVELS }, () => new Ring(32));
  alarms = new AlarmClock();
  tasks = [];
  now = 0;
  idleTicks = 0;

  spawn(task) {
    this.tasks.push(task);
    this.makeReady(task);
  }
  makeReady(task) {
    task.becameReadyAt(this.now);
    this.readyQueues[task.priority].add(task);
  }
  suspend(task, ticks) {
    task.wakeTime = this.now + ticks;
    this.alarms.add(task);
  }
  runFor(ticks) {
    const wake = (task) => this.makeReady(task);
    for (let tick = 0; tick < ticks; tick++) {
      this.now++;
      this.alarms.forEachDue(this.now, wake);
      this.dispatch();
    }
  }
  dispatch() {
    for (const queue of this.readyQueues) {
      if (!queue.isEmpty()) {
        const chosen = queue.removeFirst();
        chosen.startedAt(this.now);
        chosen.step().applyTo(chosen, this);
        return;
      }
    }
    this.idleTicks++;
  }
  checksum() {
    return this.tasks.reduce((sum, task) => harness.mix(sum, task.summary()), this.idleTicks);
  }
}

const proceed = {
  applyTo(caller, kernel) { kernel.makeReady(caller); },
};

class Sleep {
  constructor(ticks) { this.ticks = ticks; }
  applyTo(caller, kernel) { kernel.suspend(caller, this.ticks); }
}

class Wait {
  constructor(waitingRoom) { this.waitingRoom = waitingRoom; }
  applyTo(caller) { this.waitingRoom.add(caller); }
}

function wakeOne(waiters, kernel) {
  if (!waiters.isEmpty()) kernel.makeReady(waiters.removeFirst());
}

class Channel {
  constructor(capacity, kernel) {
    this.kernel = kernel;
    this.buffer = new Ring(capacity);
    this.senders = new Ring(32);
    this.receivers = new Ring(32);
  }
  send(message, action) {
    if (this.buffer.isFull()) return new Wait(this.senders);
    this.buffer.add(message);
    wakeOne(this.receivers, this.kernel);
    return action();
  }
  receive(action) {
    if (this.buffer.isEmpty()) return new Wait(this.receivers);
    const message = this.buffer.removeFirst();
    wakeOne(this.senders, this.kernel);
    return action(message);
  }
}

class Lock {
  constructor(kernel) {
    this.kernel = kernel;
    this.contenders = new Ring(32);
    this.isHeld = false;
  }
  acquire(action) {
    if (this.isHeld) return new Wait(this.contenders);
    this.isHeld = true;
    return action();
  }
  release() {
    this.isHeld = false;
    wakeOne(this.contenders, this.kernel);
  }
}

class Task {
  constructor(priority) {
    this.priority = priority;
    this.wakeTime = 0;
    this.readySince = 0;
    this.longestWait = 0;
    this.stepsTaken = 0;
  }
  becameReadyAt(time) { this.readySince = time; }
  startedAt(time) {
    this.longestWait = Math.max(this.longestWait, time - this.readySince);
    this.stepsTaken++;
  }
  summary() { return this.stepsTaken + this.longestWait + this.output(); }
}

class Producer extends Task {
  constructor(jobs, seed) {
    super(1);
    this.jobs = jobs;
    this.random = new harness.Random(seed);
    this.made = 0;
    this.pending = this.nextJob();
  }
  nextJob() {
    return { serial: ++this.made, cost: 1 + this.random.below(4), track: this.random.below(200), result: 0 };
  }
  step() {
    return this.jobs.send(this.pending, () => {
      this.pending = this.nextJob();
      return new Sleep(10 + this.random.below(50));
    });
  }
  output() { return this.made; }
}

class Worker extends Task {
  constructor(jobs, results, lock, ledger) {
    super(2);
    this.jobs = jobs;
    this.results = results;
    this.lock = lock;
    this.ledger = ledger;
    this.phase = "idle";
    this.job = null;
    this.remaining = 0;
    this.finished = 0;
  }
  step() {
    switch (this.phase) {
      case "idle": return this.fetch();
      case "computing": return this.compute();
      case "locking": return this.lock.acquire(() => this.enter("recording"));
      case "recording": return this.record();
      default: return this.results.send(this.job, () => this.enter("idle"));
    }
  }
  enter(phase) {
    this.phase = phase;
    return proceed;
  }
  fetch() {
    return this.jobs.receive((job) => {
      this.job = job;
      this.remaining = job.cost;
      return this.enter("computing");
    });
  }
  compute() {
    this.job.result = (this.job.result * 17 + this.job.serial + this.remaining) % 4093;
    return --this.remaining === 0 ? this.enter("locking") : proceed;
  }
  record() {
    this.ledger[this.job.result % this.ledger.length] += this.job.cost;
    this.lock.release();
    this.finished++;
    return this.enter("sending");
  }
  output() { return this.finished; }
}

class Disk extends Task {
  constructor(requests, written) {
    super(0);
    this.requests = requests;
    this.written = written;
    this.inFlight = new Ring(1);
    this.arm = 0;
    this.travel = 0;
    this.job = null;
  }
  step() {
    return this.inFlight.isEmpty() ? this.seek() : this.written.send(this.job, () => this.finish());
  }
  seek() {
    return this.requests.receive((job) => {
      const distance = Math.abs(job.track - this.arm);
      this.travel += distance;
      this.arm = job.track;
      this.job = job;
      this.inFlight.add(job);
      return new Sleep(1 + (distance >> 4));
    });
  }
  finish() {
    this.inFlight.removeFirst();
    return proceed;
  }
  output() { return this.travel; }
}

class Logger extends Task {
  constructor(written) {
    super(3);
    this.written = written;
    this.digest = 0;
  }
  step() {
    return this.written.receive((job) => {
      this.digest = harness.mix(this.digest, job.result);
      return proceed;
    });
  }
  output() { return this.digest; }
}

class Auditor extends Task {
  constructor(ledger, lock) {
    super(0);
    this.ledger = ledger;
    this.lock = lock;
    this.isAuditing = false;
    this.highest = 0;
  }
  step() {
    if (this.isAuditing) return this.conclude();
    return this.lock.acquire(() => {
      this.isAuditing = true;
      return new Sleep(6);
    });
  }
  conclude() {
    for (let account = 0; account < this.ledger.length; account++) {
      this.highest = Math.max(this.highest, this.ledger[account]);
      this.ledger[account] >>= 1;
    }
    this.lock.release();
    this.isAuditing = false;
    return new Sleep(150);
  }
  output() { return this.highest; }
}

function simulate(ticks) {
  const kernel = new Kernel();
  const jobs = new Channel(6, kernel);
  const requests = new Channel(3, kernel);
  const written = new Channel(4, kernel);
  const lock = new Lock(kernel);
  const ledger = [0, 0, 0, 0, 0, 0, 0, 0];
  for (let seed = 1; seed <= 3; seed++) kernel.spawn(new Producer(jobs, seed));
  for (let i = 0; i < 4; i++) kernel.spawn(new Worker(jobs, requests, lock, ledger));
  kernel.spawn(new Disk(requests, written));
  kernel.spawn(new Logger(written));
  kernel.spawn(new Auditor(ledger, lock));
  kernel.runFor(ticks);
  return kernel.checksum();
}

harness.measure(simulate, { full: [240000, 329695], small: [300, 488026] });
