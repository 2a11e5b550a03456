// The SMC machine of the notes' first chapter, for the language L: a value stack, a memory
// and a control stack.
#pragma once

#include "frontend/languages/sos/configurations.h"

// Prints each configuration, with the name of the transition that led to it.
void sos_run_machine(SosRun *run, const SosNode *program);
