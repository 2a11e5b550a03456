// The tracer: runs a checked program by the transition rules of the notes, and prints each
// step. It shares nothing with lowering, so each is an oracle for the other.
#pragma once

#include "frontend/core/language.h"

void sos_trace(Resolver *resolver, void *tree, const TraceOptions *options);
