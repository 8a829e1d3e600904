/* Batches modulo p < 2^50 on AVX-512 IFMA. */
#include "lanes_ifma.h"
#include "residues_ifma.h"

#define WORD_TABLE cm_narrow_ifma
#define WORD_NAME "word, avx512 ifma"
#define WORD_VECTORS 4
#include "word.h"
