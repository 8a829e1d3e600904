/* Batches modulo p < 2^50 on AVX2. */
#include "lanes_avx2.h"
#include "residues_float.h"

#define WORD_TABLE cm_narrow_avx2
#define WORD_NAME "word, avx2 doubles"
#define WORD_VECTORS 4
#include "word.h"
