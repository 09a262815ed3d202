// Package psplib reads and writes the files of the project scheduling literature, and generates
// instances like them.
//
// [Read] takes PSPLIB's .mm and .sm files, MMLIB's dialect of them, Patterson's .rcp files and
// ProGen/max's .sch files. [ReadSolutions] takes PSPLIB's lists of makespans. [Write] writes PSPLIB's
// format, and a [Generator] makes random projects of any size.
//
// An activity's ID is its job number, and the dummy source and sink are kept. Resources are called
// R1, R2, … if renewable, N1, N2, … if nonrenewable, and D1, D2, … if doubly constrained.
package psplib
