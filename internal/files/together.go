package files

import (
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Together does some jobs at once, the first on the caller's goroutine. However it ends,
// they have all ended by then. A job should look at stop before each read, and may set it.
//
// The jobs behave as if the caller ran them all. They have its debug.SetPanicOnFault. If one
// panics or calls runtime.Goexit, stop is set, and then the caller's goroutine does the same.
// Of a panic on another goroutine the value is kept, but the traceback is lost.
func Together(count int64, stop *atomic.Bool, job func(i int64)) {
	if count == 1 {
		job(0)
		return
	}
	panicOnFault := debug.SetPanicOnFault(false) // the only way to read it
	debug.SetPanicOnFault(panicOnFault)

	var running sync.WaitGroup
	defer running.Wait()
	endings := make([]ending, count)
	for i := int64(1); i < count; i++ {
		running.Add(1)
		go func() {
			defer running.Done()
			debug.SetPanicOnFault(panicOnFault)
			endings[i].record(func() { stopUnlessItReturns(stop, job, i) })
		}()
	}
	stopUnlessItReturns(stop, job, 0)
	running.Wait()
	for _, e := range endings[1:] {
		e.repeat()
	}
}

func stopUnlessItReturns(stop *atomic.Bool, job func(i int64), i int64) {
	returned := false
	defer func() {
		if !returned {
			stop.Store(true)
		}
	}()
	job(i)
	returned = true
}

// ending is how a function ended. If it neither returned nor panicked, it called runtime.Goexit.
type ending struct {
	returned, panicked bool
	value              any // of the panic, which can be nil
}

// record runs a function, and recovers from its panic.
func (e *ending) record(run func()) {
	func() {
		defer func() { e.value = recover() }()
		run()
		e.returned = true
	}()
	e.panicked = !e.returned // runtime.Goexit does not come here
}

// repeat ends in the same way.
func (e *ending) repeat() {
	if e.panicked {
		panic(e.value)
	}
	if !e.returned {
		runtime.Goexit()
	}
}
