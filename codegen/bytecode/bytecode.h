// Translates the IR into the interpreter's bytecode; see runtime/interpreter/contract/.
#pragma once

#include "frontend/ir/ir.h"
#include "runtime/interpreter/contract/module.h"

typedef VECTOR(const IrPrimitive *) BytecodePrimitives;

typedef struct Bytecode {
  RhoModule module;
  BytecodePrimitives primitives; // what the module's numbers of primitives stand for
} Bytecode;

// The result lies in the module's arena.
Bytecode bytecode_generate(IrModule *module);
