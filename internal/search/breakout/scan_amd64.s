//go:build !purego

#include "go_asm.h"
#include "textflag.h"

DATA laneNumbers<>+0(SB)/8, $0x0000000100000000
DATA laneNumbers<>+8(SB)/8, $0x0000000300000002
DATA laneNumbers<>+16(SB)/8, $0x0000000500000004
DATA laneNumbers<>+24(SB)/8, $0x0000000700000006
GLOBL laneNumbers<>(SB), RODATA|NOPTR, $32

// LEAST leaves the least lane of v in all its lanes, and overwrites t.
#define LEAST(v, t) \
	VPERM2I128 $1, v, v, t \
	VPMINSD    t, v, v     \
	VPSHUFD    $0x4e, v, t \
	VPMINSD    t, v, v     \
	VPSHUFD    $0xb1, v, t \
	VPMINSD    t, v, v

// func cheapestAVX2(s *scan, cells *int32, stride int, uses []use, duration, starts int, noise *int32) int64
TEXT ·cheapestAVX2(SB), NOSPLIT, $0-80
	MOVQ s+0(FP), R13
	MOVQ cells+8(FP), SI
	MOVQ stride+16(FP), DX
	MOVQ uses_base+24(FP), R8
	MOVQ uses_len+32(FP), R9
	MOVQ duration+48(FP), R10
	MOVQ starts+56(FP), R11
	MOVQ scan_sums(R13), DI
	LEAQ (R8)(R9*8), R9           // the end of the uses
	LEAQ (R10)(R11*1), R12        // the sums that are needed

	VPXOR    Y0, Y0, Y0           // zero
	VPXOR    Y1, Y1, Y1           // the sum of the blocks before
	VPCMPEQD Y7, Y7, Y7
	VPSRLD   $1, Y7, Y8           // the greatest cost
	VPSRLD   $29, Y7, Y7          // the number of the last lane
	XORQ     CX, CX

block:
	VPXOR Y2, Y2, Y2              // what running in each period costs
	MOVQ  R8, BX
	JMP   moreUses

use:
	MOVLQSX      use_resource(BX), AX
	VPBROADCASTD use_units(BX), Y3
	IMULQ        DX, AX
	LEAQ         (SI)(AX*8), AX
	VPADDD       (AX), Y3, Y4
	VPMAXSD      Y0, Y4, Y4
	VPMINSD      Y3, Y4, Y4
	VPMULLD      (AX)(DX*4), Y4, Y4
	VPADDD       Y4, Y2, Y2
	ADDQ         $use__size, BX

moreUses:
	CMPQ BX, R9
	JB   use

	// Add up the lanes within each half, and carry the low half's total into the high one.
	VPSLLDQ    $4, Y2, Y3
	VPADDD     Y2, Y3, Y3
	VPSLLDQ    $8, Y3, Y4
	VPADDD     Y4, Y3, Y3
	VPSHUFD    $0xff, Y3, Y4
	VPERM2I128 $0x08, Y4, Y4, Y4
	VPADDD     Y4, Y3, Y3
	VPERMD     Y3, Y7, Y4
	VPSUBD     Y2, Y3, Y3
	VPADDD     Y1, Y3, Y3
	VMOVDQU    Y3, (DI)(CX*4)
	VPADDD     Y4, Y1, Y1
	ADDQ       $32, SI
	ADDQ       $8, CX
	CMPQ       CX, R12
	JL         block

	MOVQ         scan_starting(R13), R8
	MOVQ         scan_finishing(R13), R9
	MOVQ         noise+64(FP), BX
	LEAQ         (R9)(R10*4), R9
	LEAQ         (DI)(R10*4), SI
	LEAQ         -1(R11), AX
	VMOVD        AX, X6
	VPBROADCASTD X6, Y6           // the last start
	VPCMPEQD     Y4, Y4, Y4
	VPSUBD       Y4, Y7, Y7       // the number of lanes
	VMOVDQU      laneNumbers<>(SB), Y5 // the starts of this block
	VMOVDQA      Y8, Y1           // each lane's least cost
	VPXOR        Y2, Y2, Y2       // and its start
	XORQ         CX, CX

starts:
	VMOVDQU   (R8)(CX*4), Y3
	VPADDD    (R9)(CX*4), Y3, Y3
	VPADDD    (BX)(CX*4), Y3, Y3
	VPSUBD    (DI)(CX*4), Y3, Y3
	VPADDD    (SI)(CX*4), Y3, Y3
	VPCMPGTD  Y6, Y5, Y4
	VPBLENDVB Y4, Y8, Y3, Y3
	VPCMPGTD  Y3, Y1, Y4
	VPMINSD   Y3, Y1, Y1
	VPBLENDVB Y4, Y5, Y2, Y2
	VPADDD    Y7, Y5, Y5
	ADDQ      $8, CX
	CMPQ      CX, R11
	JL        starts

	VMOVDQA   Y1, Y3
	LEAST(Y3, Y4)
	VPCMPEQD  Y3, Y1, Y4
	VPBLENDVB Y4, Y2, Y8, Y2
	LEAST(Y2, Y4)
	VPUNPCKLDQ X3, X2, X2
	VMOVQ     X2, ret+72(FP)
	VZEROUPPER
	RET
