package main

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"crc32c-ffi/internal/files"
	"crc32c-ffi/internal/sumlist"
)

// The main goroutine makes jobs. Workers read the small regular files among them, out
// of order. One more goroutine finishes each job in its turn: it alone prints, and it
// reads the other files, for which the order matters or which are read in parallel anyway.
// With one worker, the main goroutine does all of that.

const (
	batchSize    = 128 // jobs are handed over in batches, since a small file takes microseconds
	batchesAhead = 4
	tinyFile     = 128 << 10
	smallFile    = 16 << 20
)

type job struct {
	name         string
	methods      []files.Method // with none, there is nothing to read
	unlessOutput bool           // drop the job if the file is where standard output goes
	then         func(result)

	read   bool
	result result
}

// result is a file's checksums.
type result struct {
	sums []files.Sum
	size int64
	err  error
}

type batch struct {
	jobs    []job
	taken   atomic.Int64
	working sync.WaitGroup
}

type queue struct {
	jobsOption   int // 0 if it was not given
	workers      int
	filling      []job
	work, finish chan *batch
	unfinished   sync.WaitGroup
	// disk is held alone for a file that is read in its turn. That one then has all
	// the workers, and any descriptor that they had.
	disk   sync.RWMutex
	output fs.FileInfo    // nil unless standard output is a regular file
	keep   func(p []byte) // is shown what is read in order, in its turn; nil unless that is wanted
	failed bool           // whether the exit status is 1
}

func newQueue(jobsOption int) *queue {
	q := &queue{jobsOption: jobsOption, workers: cmp.Or(jobsOption, files.DefaultWorkers())}
	if info, err := os.Stdout.Stat(); err == nil && files.IsRegular(info.Mode()) {
		q.output = info
	}
	return q
}

func (q *queue) add(j job) {
	q.filling = append(q.filling, j)
	if len(q.filling) == batchSize {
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
	b := &batch{jobs: q.filling}
	q.filling = make([]job, 0, batchSize)
	if q.workers == 1 {
		q.finishJobs(b.jobs, make([]byte, tinyFile))
		return
	}
	if q.work == nil {
		q.start()
	}
	q.unfinished.Add(1)
	b.working.Add(q.workers)
	for range q.workers {
		q.work <- b
	}
	q.finish <- b
}

func (q *queue) start() {
	// Go's poller starts with the first timer or file, and aborts if no descriptor is left for it.
	time.AfterFunc(time.Hour, func() {}).Stop()
	q.work, q.finish = make(chan *batch, q.workers*batchesAhead), make(chan *batch, batchesAhead)
	for range q.workers {
		go q.keepWorking()
	}
	go q.keepFinishing()
}

// wait returns once every job is finished.
func (q *queue) wait() {
	if q.work == nil && len(q.filling) == 1 { // which is not worth a thread
		q.finishJobs(q.filling, nil)
		q.filling = nil
	}
	q.send()
	q.unfinished.Wait()
}

func (q *queue) keepWorking() {
	buffer := make([]byte, tinyFile)
	for b := range q.work {
		for i := b.taken.Add(1); i <= int64(len(b.jobs)); i = b.taken.Add(1) {
			q.readEarly(&b.jobs[i-1], buffer)
		}
		b.working.Done()
	}
}

// readEarly reads a small regular file. If no descriptor is free, it is left for its turn.
func (q *queue) readEarly(j *job, buffer []byte) {
	if j.methods == nil || j.name == sumlist.StandardInput {
		return
	}
	q.disk.RLock()
	defer q.disk.RUnlock()
	if !slices.ContainsFunc(j.methods, files.Method.IsComposite) {
		if content, ok := readAtOnce(j.name, buffer, q.output); ok {
			j.result.sums, j.result.size, j.read = sumsOf(content, j.methods), int64(len(content)), true
			return
		}
	}
	// Merely opening a FIFO would disturb its writer.
	if info, err := os.Stat(j.name); err == nil && files.IsRegular(info.Mode()) && info.Size() < smallFile && !q.isOutput(info) {
		j.result = readFile(j.name, files.Options{Workers: 1}, j.methods)
		j.read = !lacksDescriptors(j.result.err)
	}
}

// sumsOf takes no composite method.
func sumsOf(data []byte, methods []files.Method) (sums []files.Sum) {
	for _, m := range methods {
		sums = append(sums, files.Sum{Method: m, CRC: m.Model.Update(m.Model.Start, data)})
	}
	return sums
}

func (q *queue) isOutput(info fs.FileInfo) bool {
	return q.output != nil && os.SameFile(info, q.output)
}

func (q *queue) keepFinishing() {
	for b := range q.finish {
		b.working.Wait()
		q.finishJobs(b.jobs, nil)
		q.unfinished.Done()
	}
}

// finishJobs does the workers' part too if it is given a buffer.
func (q *queue) finishJobs(jobs []job, buffer []byte) {
	for i := range jobs {
		j := &jobs[i]
		if buffer != nil {
			q.readEarly(j, buffer)
		}
		if j.methods != nil && !j.read {
			if j.unlessOutput {
				if info, err := os.Stat(j.name); err == nil && q.isOutput(info) {
					continue
				}
			}
			j.result = q.readInTurn(j.name, j.methods...)
		}
		j.then(j.result)
	}
	flush()
}

// alone does something while no worker reads.
func (q *queue) alone(do func()) {
	q.disk.Lock()
	defer q.disk.Unlock()
	do()
}

func (q *queue) readInTurn(name string, methods ...files.Method) (r result) {
	flush()
	p := newProgress(name)
	defer p.wipe()
	q.alone(func() {
		r = readFile(name, files.Options{Workers: q.jobsOption, Progress: p.report, InOrder: q.keep}, methods)
	})
	return r
}

func readFile(name string, options files.Options, methods []files.Method) (r result) {
	r.err = withInput(name, func(file *os.File) (err error) {
		r.sums, r.size, err = files.Read(file, options, methods...)
		return err
	})
	return r
}

// withInput opens a file, or takes standard input.
func withInput(name string, use func(*os.File) error) error {
	if name == sumlist.StandardInput {
		return use(os.Stdin)
	}
	file, err := os.Open(name)
	if errors.Is(err, syscall.ELOOP) && isClosedDescriptor(name) {
		return &fs.PathError{Op: "open", Path: name, Err: syscall.EBADF}
	}
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // it was only read
	return use(file)
}

// isClosedDescriptor knows a name such as /dev/stdin by what it leads to: see start_linux.h.
func isClosedDescriptor(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode()&fs.ModeSymlink != 0
}

func lacksDescriptors(err error) bool {
	return errors.Is(err, syscall.EMFILE) || errors.Is(err, syscall.ENFILE)
}
