// Hashing, for the runtime's tables. The low bits of a hash are as good as any.
#pragma once

#include <stdint.h>
#include <string.h>

static inline uint64_t rho_hash_word(uint64_t word) {
  unsigned __int128 product = (unsigned __int128)word * 0x9e3779b97f4a7c15U;
  return (uint64_t)(product >> 64) ^ (uint64_t)product;
}

static inline uint64_t rho_hash_bytes(const char *bytes, size_t length) {
  uint64_t hash = length;
  uint64_t word = 0;
  for (; length >= sizeof word; bytes += sizeof word, length -= sizeof word) {
    memcpy(&word, bytes, sizeof word);
    hash = rho_hash_word(hash ^ word);
  }
  for (word = 0; length > 0;)
    word = word << 8 | (unsigned char)bytes[--length];
  return rho_hash_word(rho_hash_word(hash) ^ word);
}
