#include "frontend/languages/lua/lowerer.h"

#include "tools/loader/primitives.h"

// Loaded code cannot name it, so it does not make a program link libffi.
__asm__(".weak rho_lua_foreign_loader");

// clang-format off
__asm__(START(lua)
#include "runtime/lua/contract/primitives.def"
END(lua));
DESCRIBE(lua, front_lua_primitives);
// clang-format on
