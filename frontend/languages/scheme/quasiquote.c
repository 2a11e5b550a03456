// `quasiquote`. A part of the template with nothing to fill in stays one constant.
#include "frontend/languages/scheme/expander.h"

// More pairs in a row than this are made by `list`, since code for each would be slow to compile.
enum { INLINE_PAIR_LIMIT = 16 };

typedef struct Filler {
  Expander *expander;
  const FormUse *use;
} Filler;

// Returns the operand if the datum is (keyword operand), or else null.
static const Datum *operand_of(const Filler *filler, const Datum *datum, const char *keyword) {
  bool fits = is_pair(datum) && is_pair(datum->tail) && is_empty_list(datum->tail->tail) &&
              scheme_is_keyword(filler->expander, filler->use->environment, datum->head, keyword);
  return fits ? datum->tail->head : NULL;
}

// Returns null for a constant. `level` counts the quasiquotes around, less the unquotes.
static Node *fill(const Filler *filler, const Datum *template, uint32_t level);

static bool makes_pair(const Node *node) {
  return node && node->kind == NODE_OPERATION && node->primitive == &ir_primitives[PRIMITIVE_PAIR];
}

static Node *shorten(Expander *expander, Node *whole) {
  Nodes elements = {0};
  Node *rest = whole;
  for (; makes_pair(rest); rest = rest->children.items[1])
    vector_push(expander->arena, elements, rest->children.items[0]);
  if (elements.count <= INLINE_PAIR_LIMIT)
    return whole;
  return scheme_call_standard(expander, 0, "append", NODES(scheme_call_standard(expander, 0, "list", elements), rest));
}

static Node *fill_pair(const Filler *filler, const Datum *pair, uint32_t level) {
  Expander *expander = filler->expander;
  const Datum *unquoted = operand_of(filler, pair, "unquote");
  bool splices = operand_of(filler, pair, "unquote-splicing");
  if (level == 1 && unquoted)
    return scheme_expand(expander, filler->use->environment, unquoted);
  if (level == 1 && splices)
    return scheme_expansion_error(expander, pair->position, ",@ must be an element of a list or a vector");
  const Datum *spliced = level == 1 ? operand_of(filler, pair->head, "unquote-splicing") : NULL;
  Node *head = spliced ? scheme_expand(expander, filler->use->environment, spliced)
                       : shorten(expander, fill(filler, pair->head, level));
  Node *tail =
      fill(filler, pair->tail, level - (unquoted || splices) + (operand_of(filler, pair, "quasiquote") != NULL));
  if (!head && !tail)
    return NULL;
  if (spliced)
    tail = shorten(expander, tail);
  Nodes both = NODES(head ?: scheme_datum_node(expander->arena, pair->head),
                     tail ?: scheme_datum_node(expander->arena, pair->tail));
  if (spliced)
    return is_empty_list(pair->tail) ? head : scheme_call_standard(expander, pair->head->position, "append", both);
  return scheme_primitive_node(expander->arena, 0, &ir_primitives[PRIMITIVE_PAIR], both);
}

static Node *fill(const Filler *filler, const Datum *template, uint32_t level) {
  if (!scheme_spend(filler->expander, template->position, 1))
    return NULL;
  if (is_pair(template))
    return fill_pair(filler, template, level);
  Node *elements = template->kind == DATUM_VECTOR ? fill(filler, template->contents, level) : NULL;
  return elements ? scheme_call_standard(filler->expander, template->position, "list->vector",
                                         NODES(shorten(filler->expander, elements)))
                  : NULL;
}

static Node *expand_quasiquote(Expander *expander, const FormUse *use) {
  return shorten(expander, fill(&(Filler){expander, use}, use->operands.items[0], 1))
             ?: scheme_datum_node(expander->arena, use->operands.items[0]);
}

const Form scheme_quasiquote_forms[] = {{"quasiquote", "(quasiquote template)", 1, 1, .expression = expand_quasiquote},
                                        {0}};
