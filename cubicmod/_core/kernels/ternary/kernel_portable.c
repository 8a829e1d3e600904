#define ISA portable
#define WIDEST 2

#define V 1
#include "kernel.h"
#undef V

#define V 2
#include "kernel.h"
#include "slices.h"
