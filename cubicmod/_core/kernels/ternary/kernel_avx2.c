#define ISA avx2

#define V 1
#include "kernel.h"

#define V 4
#include "kernel.h"
