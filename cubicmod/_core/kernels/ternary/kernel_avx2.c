#define ISA avx2
#define WIDEST 4

#define V 1
#include "kernel.h"
#undef V

#define V 4
#include "kernel.h"
#include "slices.h"
