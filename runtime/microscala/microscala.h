// The C side of runtime/microscala/contract/primitives.def.
#pragma once

#include "runtime/core/values.h"

// An Int as the head of a pair: tagged, so that the collector passes over it.
RhoValue rho_microscala_element(int32_t number);

// These fail on Nil.
void rho_microscala_check_head(RhoValue list, RhoLine line);
void rho_microscala_check_tail(RhoValue list, RhoLine line);

// These take a list that is not Nil.
int32_t rho_microscala_head(RhoValue list);
RhoValue rho_microscala_tail(RhoValue list);

bool rho_microscala_is_empty(RhoValue list);
bool rho_microscala_equal(RhoValue a, RhoValue b);

// Truncates, and wraps when the least Int is divided by -1.
int32_t rho_microscala_divide(int32_t a, int32_t b, RhoLine line);

void rho_microscala_println(int32_t number);
