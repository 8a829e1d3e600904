#define ISA avx512
#define WIDEST 8

#define V 8
#include "kernel.h"
#undef V

#define V 4
#include "kernel.h"
#include "slices.h"
