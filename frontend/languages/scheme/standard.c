// The standard library. Its source, in runtime/scheme, is part of the compiler.
//
// In that source, `%name` is the primitive `scheme_name` or `name`, with '-' for '_'. Operands
// and results are converted as the primitive's types require, and a string that is written
// as an operand of one that never returns is a string of the core. The other names with '%' are listed below.
#include "frontend/languages/scheme/expander.h"
#include "frontend/languages/scheme/parser.h"

const char scheme_features[] =
    "r7rs exact-closed ratios ieee-float full-unicode posix unix gnu-linux x86-64 lp64 little-endian rhoc";

#define SOURCE(name) ".incbin \"runtime/scheme/library/" name ".scm\"\n"
__asm__(".pushsection .rodata\n"
        "scheme_standard_source:\n" SOURCE("syntax") SOURCE("control") SOURCE("numbers") SOURCE("lists")
            SOURCE("sequences") SOURCE("ports") SOURCE("extras") SOURCE("foreign")
                SOURCE("eval") ".byte 0\n"
                               "scheme_standard_exports:\n" SOURCE("exports") ".byte 0\n"
                                                                              ".popsection");
extern const char scheme_standard_source[], scheme_standard_exports[];

static const struct {
  const char *name;
  uint32_t shape;
} shapes[] = {{"%vector", RHO_ARRAY},  {"%bytevector", RHO_STRING}, {"%string", RHO_TEXT},  {"%big", RHO_BIG},
              {"%symbol", RHO_SYMBOL}, {"%ratio", RHO_RATIO},       {"%values", RHO_VALUES}};

static Node *expand_operand(Expander *expander, const FormUse *use, uint32_t index) {
  return scheme_expand(expander, use->environment, use->operands.items[index]);
}

static Node *expand_same(Expander *expander, const FormUse *use) {
  return scheme_operation_node(expander->arena, 0, OP_EQUAL, 0,
                               NODES(expand_operand(expander, use, 0), expand_operand(expander, use, 1)));
}

static Node *expand_field(Expander *expander, const FormUse *use) {
  uint32_t index = (uint32_t)rho_integer_value(use->operands.items[1]->constant);
  return scheme_operation_node(expander->arena, 0, OP_FIELD, index, NODES(expand_operand(expander, use, 0)));
}

static Node *expand_reenters(Expander *expander, const FormUse *use) {
  return scheme_new_node(expander->arena, NODE_REENTERS, use->position, NO_NODES);
}

static Node *expand_features(Expander *expander, const FormUse *use) {
  (void)use;
  return scheme_datum_node(expander->arena, scheme_parse(expander->compilation, text_of(scheme_features), 0, false));
}

static const Form intrinsic_forms[] = {{"%eq?", "(%eq? a b)", 2, 2, .expression = expand_same},
                                       {"%field", "(%field object index)", 2, 2, .expression = expand_field},
                                       {"%reenters?", "(%reenters?)", 0, 0, .expression = expand_reenters},
                                       {"%features", "(%features)", 0, 0, .expression = expand_features},
                                       {0}};

Meaning *scheme_intrinsic_meaning(Expander *expander, Name name) {
  char *full = arena_format(expander->arena, "scheme_%s", name + 1);
  for (char *dash = full; (dash = strchr(dash, '-'));)
    *dash = '_';
  const IrPrimitive *primitive =
      ir_find_primitive(scheme_primitives, full) ?: ir_find_primitive(ir_primitives, strchr(full, '_') + 1);
  Meaning *meaning = primitive ? arena_new(expander->arena, Meaning, .primitive = primitive) : NULL;
  if (meaning)
    scheme_bind_meaning(expander, expander->standard, scheme_new_symbol(expander, name), meaning);
  return meaning;
}

static void bind_standard(Expander *expander, const char *name, Meaning meaning) {
  scheme_bind_meaning(expander, expander->standard, scheme_new_symbol(expander, name),
                      arena_copy(expander->arena, &meaning, sizeof meaning));
}

void scheme_load_standard_library(Expander *expander) {
  static const Form *const tables[] = {scheme_core_forms,       scheme_binding_forms,    scheme_conditional_forms,
                                       scheme_quasiquote_forms, scheme_definition_forms, scheme_record_forms,
                                       scheme_library_forms,    intrinsic_forms};
  static const char *const keywords[] = {"else", "=>", "_", "...", "unquote", "unquote-splicing", "syntax-rules"};
  Compilation *compilation = expander->compilation;
  expander->standard = scheme_new_environment(expander, NULL);
  expander->standard->is_top_level = true;
  expander->standard->is_lasting = expander->lasting;
  for (size_t i = 0; i < COUNT_OF(tables); i++)
    for (const Form *form = tables[i]; form->name; form++)
      bind_standard(expander, form->name, (Meaning){.form = form});
  for (size_t i = 0; i < COUNT_OF(keywords); i++)
    bind_standard(expander, keywords[i], (Meaning){.keyword = intern(compilation, keywords[i])});
  for (size_t i = 0; i < COUNT_OF(shapes); i++)
    bind_standard(expander, shapes[i].name, (Meaning){.constant = rho_integer(shapes[i].shape)});
  bind_standard(expander, "%end-of-file", (Meaning){.constant = RHO_END_OF_FILE});
  Scan scan = {expander, expander->program->body, .environment = expander->standard};
  scheme_scan_forms(&scan,
                    scheme_datum_elements(expander->arena,
                                          scheme_parse(compilation, text_of(scheme_standard_source), 0, false), NULL));
  expander->standard_exports = scheme_parse(compilation, text_of(scheme_standard_exports), 0, false);
}
