/* Batches modulo p < 2^64 on AVX2. */
#include "lanes_avx2.h"
#include "residues_montgomery.h"

#define WORD_TABLE cm_word_avx2
#define WORD_NAME "word, avx2"
#define WORD_VECTORS 4
#include "word.h"
