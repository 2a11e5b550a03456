// Prints phrases, values and stores in the notation of the notes.
#pragma once

#include "frontend/languages/sos/configurations.h"

// `enclosed` puts parentheses around anything but an atom.
void sos_show_phrase(SosRun *run, const SosNode *node, bool enclosed);
void sos_show_value(SosRun *run, const SosValue *value);
void sos_show_store(SosRun *run);

// Says what each environment is that got a name.
void sos_show_legend(SosRun *run);
