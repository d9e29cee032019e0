// Command capi is the shared library, when it is built with -buildmode=c-shared. No call of
// it enters Go. There are two ways to build it:
//
//   - scripts/build-shared.sh sets the tag "lifted". lift/ joins core/, generated/ and lifted/
//     with the kernels into C that needs no runtime, and link/ keeps Go's from starting.
//   - A bare go build compiles core/, generated/ and the files called bare. Go then starts
//     as the library loads, and tells C where the kernels are.
package main

func main() {}
