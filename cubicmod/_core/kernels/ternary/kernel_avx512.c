#define ISA avx512

#define V 4
#include "kernel.h"

#define V 8
#include "kernel.h"
