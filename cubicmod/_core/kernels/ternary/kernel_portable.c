#define ISA portable

#define V 1
#include "kernel.h"

#define V 2
#include "kernel.h"
