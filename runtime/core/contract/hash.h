// Hashing, for the runtime's tables. The low bits of a hash are as good as any.
#pragma once

#include <stdint.h>
#include <string.h>

// Fibonacci hashing, with the high half of the product folded into the low one.
static inline uint64_t rho_hash_word(uint64_t word) {
  const uint64_t golden_ratio = 0x9e3779b97f4a7c15U; // its fraction, times 2^64
  unsigned __int128 product = (unsigned __int128)word * golden_ratio;
  return (uint64_t)(product >> 64) ^ (uint64_t)product;
}

static inline uint64_t rho_hash_bytes(const char *bytes, size_t length) {
  uint64_t hash = length;
  while (length >= sizeof(uint64_t)) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    hash = rho_hash_word(hash ^ word);
    bytes += sizeof word;
    length -= sizeof word;
  }
  uint64_t rest = 0;
  for (; length > 0; length--)
    rest = rest << 8 | (unsigned char)bytes[length - 1];
  return rho_hash_word(rho_hash_word(hash) ^ rest);
}
