//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// DX is the job, and Y0 to Y3 hold its units.
#define UNITS \
	VPBROADCASTD byteJob_units+0(DX), Y0  \
	VPBROADCASTD byteJob_units+4(DX), Y1  \
	VPBROADCASTD byteJob_units+8(DX), Y2  \
	VPBROADCASTD byteJob_units+12(DX), Y3

// OPEN sets a bit for each period of the block, at an offset from DI, in which no resource is short.
#define OPEN(at, bits) \
	VPSUBUSB  at+0(DI), Y0, Y4  \
	VPSUBUSB  at+32(DI), Y1, Y5 \
	VPSUBUSB  at+64(DI), Y2, Y6 \
	VPSUBUSB  at+96(DI), Y3, Y7 \
	VPOR      Y4, Y5, Y4        \
	VPOR      Y6, Y7, Y6        \
	VPOR      Y4, Y6, Y4        \
	VPCMPEQB  Y4, Y8, Y4        \
	VPMOVMSKB Y4, bits

#define RUN(shift) \
	MOVBLZX byteJob_shifts+shift(DX), R11 \
	SHRXQ   R11, AX, R11                  \
	ANDQ    R11, AX

// FIT looks in the R8 blocks at SI, from time CX on. It leaves the start in AX, or jumps to none.
// Each round sees two blocks, and so every run that begins in the first.
#define FIT \
	VPXOR   Y8, Y8, Y8   \
	MOVQ    CX, BX       \
	SHRQ    $5, BX       \
	DECQ    R8           \
	CMPQ    BX, R8       \
	JAE     none         \
	MOVQ    BX, DI       \
	SHLQ    $7, DI       \
	ADDQ    SI, DI       \
	MOVL    $-1, R10     \
	SHLXL   CX, R10, R10 \
	OPEN(0, R9)          \
	ANDL    R10, R9      \
round:                       \
	OPEN(128, R10)       \
	MOVQ    R10, AX      \
	SHLQ    $32, AX      \
	ORQ     R9, AX       \
	RUN(0)               \
	RUN(1)               \
	RUN(2)               \
	RUN(3)               \
	RUN(4)               \
	JNZ     found        \
	MOVL    R10, R9      \
	ADDQ    $128, DI     \
	INCQ    BX           \
	CMPQ    BX, R8       \
	JB      round        \
	JMP     none         \
found:                       \
	TZCNTQ  AX, AX       \
	SHLQ    $5, BX       \
	ADDQ    BX, AX

#define CHANGE(op, at, cover, units) \
	VPAND   cover, units, Y6 \
	VMOVDQU at(DI), Y7       \
	op      Y6, Y7, Y7       \
	VMOVDQU Y7, at(DI)

// APPLY changes the two blocks at DI in the job's periods, which begin at offset CX.
#define APPLY(op) \
	MOVBLZX byteJob_duration(DX), R9 \
	SHLQ    $7, R9                   \
	LEAQ    ·byteCovers(SB), R10     \
	ADDQ    R9, R10                  \
	SUBQ    CX, R10                  \
	VMOVDQU 32(R10), Y4              \
	VMOVDQU 64(R10), Y5              \
	CHANGE(op, 0, Y4, Y0)            \
	CHANGE(op, 32, Y4, Y1)           \
	CHANGE(op, 64, Y4, Y2)           \
	CHANGE(op, 96, Y4, Y3)           \
	CHANGE(op, 128, Y5, Y0)          \
	CHANGE(op, 160, Y5, Y1)          \
	CHANGE(op, 192, Y5, Y2)          \
	CHANGE(op, 224, Y5, Y3)

// func fitBytes(free []block, start int, job *byteJob) int
TEXT ·fitBytes(SB), NOSPLIT, $0-48
	MOVQ free_base+0(FP), SI
	MOVQ free_len+8(FP), R8
	MOVQ start+24(FP), CX
	MOVQ job+32(FP), DX
	UNITS
	FIT

	// Taking the room must not run past the last block.
	SHLQ $5, R8
	CMPQ AX, R8
	JAE  none
	MOVQ AX, ret+40(FP)
	VZEROUPPER
	RET

none:
	MOVQ $-1, ret+40(FP)
	VZEROUPPER
	RET

// func placeBytes(free []block, start int, job *byteJob) int
TEXT ·placeBytes(SB), NOSPLIT, $0-48
	MOVQ free_base+0(FP), SI
	MOVQ free_len+8(FP), R8
	MOVQ start+24(FP), CX
	MOVQ job+32(FP), DX
	UNITS
	FIT
	MOVQ AX, DI
	SHRQ $5, DI
	CMPQ DI, R8
	JAE  none
	MOVQ AX, ret+40(FP)
	SHLQ $7, DI
	ADDQ SI, DI
	MOVL AX, CX
	ANDL $31, CX
	APPLY(VPSUBB)
	VZEROUPPER
	RET

none:
	MOVQ $-1, ret+40(FP)
	VZEROUPPER
	RET

// func addBytes(first *block, offset int, job *byteJob, take bool)
TEXT ·addBytes(SB), NOSPLIT, $0-25
	MOVQ first+0(FP), DI
	MOVQ offset+8(FP), CX
	MOVQ job+16(FP), DX
	UNITS
	CMPB take+24(FP), $0
	JEQ  release
	APPLY(VPSUBB)
	VZEROUPPER
	RET

release:
	APPLY(VPADDB)
	VZEROUPPER
	RET
