// What the files of this folder share while they translate one module.
#pragma once

#include "codegen/bytecode/bytecode.h"

typedef struct Translator {
  Arena *arena;
  const IrModule *module;
  BytecodePrimitives primitives;
  VECTOR(RhoModuleSite) sites;
  VECTOR(RhoModuleFile) files; // those that have a site
  Map path_numbers;            // by file
  Map site_numbers;            // by note, and then by line
  // Of the function that is being translated. The next one uses their memory again.
  VECTOR(uint32_t) words;
  VECTOR(RhoModuleConstant) constants;
} Translator;

// module.c

RhoWordType bytecode_word_type(IrType type);

// Takes an operand that is no temporary.
RhoModuleConstant bytecode_constant(const IrValue *value);
RhoModuleConstant bytecode_word_constant(IrType type, int64_t bits);

// Returns a line as RhoModuleFunction has them. Equal lines and notes share their site.
RhoLine bytecode_site(Translator *translator, RhoLine line, Name note);

// function.c

RhoModuleFunction bytecode_translate_function(Translator *translator, IrFunction *function);
