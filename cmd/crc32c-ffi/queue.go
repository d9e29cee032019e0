package main

import (
	"io/fs"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
)

// The main goroutine makes jobs. Workers read the small regular files among them, out
// of order. One more goroutine finishes each job in its turn: it alone prints, and it
// reads the other files, for which the order matters or which are read in parallel anyway.

const (
	batchSize    = 128 // jobs are handed over in batches, since a small file takes microseconds
	batchesAhead = 4
	mostWorkers  = 8
	tinyFile     = 128 << 10
	smallFile    = 16 << 20
)

type job struct {
	name         string
	method       method // without a model, there is nothing to read
	unlessOutput bool   // drop the job if the file is where standard output goes
	then         func(result)

	read   bool
	result result
}

type batch struct {
	jobs    []job
	taken   atomic.Int64
	working sync.WaitGroup
}

type queue struct {
	filling      []job
	work, finish chan *batch
	unfinished   sync.WaitGroup
	output       fs.FileInfo // nil if unknown
	failed       bool        // whether the exit status is 1
}

func newQueue() *queue {
	q := &queue{}
	q.output, _ = os.Stdout.Stat()
	return q
}

func (q *queue) add(j job) {
	if q.filling = append(q.filling, j); len(q.filling) == batchSize {
		q.send()
	}
}

// inTurn does something once all earlier jobs are finished.
func (q *queue) inTurn(do func()) { q.add(job{then: func(result) { do() }}) }

// fail reports an error. It is for a job's turn, or for after a wait.
func (q *queue) fail(name string, problem any) {
	complain(name, problem)
	q.failed = true
}

// send starts the jobs that have been added.
func (q *queue) send() {
	if len(q.filling) == 0 {
		return
	}
	workers := min(runtime.GOMAXPROCS(0), mostWorkers)
	if q.work == nil {
		q.work, q.finish = make(chan *batch, workers*batchesAhead), make(chan *batch, batchesAhead)
		for range workers {
			go q.keepWorking()
		}
		go q.keepFinishing()
	}
	b := &batch{jobs: q.filling}
	q.filling = make([]job, 0, batchSize)
	q.unfinished.Add(1)
	b.working.Add(workers)
	for range workers {
		q.work <- b
	}
	q.finish <- b
}

// wait returns once every job is finished.
func (q *queue) wait() {
	if q.work == nil && len(q.filling) == 1 { // which is not worth a thread
		q.finishJob(&q.filling[0])
		q.filling = nil
	}
	q.send()
	q.unfinished.Wait()
}

func (q *queue) keepWorking() {
	buffer := make([]byte, tinyFile)
	for b := range q.work {
		for i := b.taken.Add(1); i <= int64(len(b.jobs)); i = b.taken.Add(1) {
			if j := &b.jobs[i-1]; j.method.model != nil && j.name != standardInput {
				j.result, j.read = q.readEarly(j, buffer)
			}
		}
		b.working.Done()
	}
}

func (q *queue) readEarly(j *job, buffer []byte) (r result, read bool) {
	if j.method.partSize == 0 {
		if content, ok := readAtOnce(j.name, buffer); ok {
			return result{crc: j.method.model.checksumBytes(content)}, true
		}
	}
	// Merely opening a FIFO would disturb its writer.
	if info, err := os.Stat(j.name); err != nil || !info.Mode().IsRegular() || info.Size() >= smallFile || q.isOutput(info) {
		return r, false
	}
	return j.method.checksum(j.name, nil), true
}

func (q *queue) isOutput(info fs.FileInfo) bool {
	return q.output != nil && q.output.Mode().IsRegular() && os.SameFile(info, q.output)
}

func (q *queue) keepFinishing() {
	for b := range q.finish {
		b.working.Wait()
		for i := range b.jobs {
			q.finishJob(&b.jobs[i])
		}
		flush()
		q.unfinished.Done()
	}
}

func (q *queue) finishJob(j *job) {
	if j.method.model != nil && !j.read {
		if j.unlessOutput {
			if info, err := os.Stat(j.name); err == nil && q.isOutput(info) {
				return
			}
		}
		flush()
		p := newProgress(j.name)
		j.result = j.method.checksum(j.name, p.report)
		p.wipe()
	}
	j.then(j.result)
}
