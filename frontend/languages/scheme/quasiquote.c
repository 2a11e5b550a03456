// `quasiquote`. A part of the template with nothing to fill in stays one constant:
// `(a ,b ,@c d e) is (cons 'a (cons b (append c '(d e)))).
#include "frontend/languages/scheme/expander.h"

// More pairs in a row than this are made by `list`, since code for each would be slow to compile.
enum { INLINE_PAIR_LIMIT = 16 };

// A *level* counts the quasiquotes around, less the unquotes. Only an unquote at this one is evaluated.
enum { OUTERMOST_LEVEL = 1 };

typedef struct Filler {
  Expander *expander;
  Environment *environment;
} Filler;

// Returns null if the template is a constant.
static Node *fill(const Filler *filler, const Datum *template, uint32_t level);

// Returns the operand if the datum is (keyword operand), or else null.
static const Datum *operand_of(const Filler *filler, const Datum *datum, const char *keyword) {
  bool has_one_operand = is_pair(datum) && is_pair(datum->tail) && is_empty_list(datum->tail->tail);
  if (has_one_operand && scheme_is_keyword(filler->expander, filler->environment, datum->head, keyword))
    return datum->tail->head;
  return NULL;
}

static Node *filled_or_quoted(const Filler *filler, Node *filled, const Datum *template) {
  if (filled)
    return filled;
  scheme_check_constant(filler->expander, template);
  return scheme_datum_node(filler->expander->arena, template);
}

// Makes a long chain (cons a (cons b ... rest)) into (append (list a b ...) rest). Null stays null.
static Node *shorten(Expander *expander, Node *whole) {
  Nodes elements = {0};
  Node *rest = whole;
  while (rest && applies_primitive(rest, &ir_primitives[PRIMITIVE_PAIR])) {
    Nodes head_and_tail = rest->operation.operands;
    vector_push(expander->arena, elements, *head_and_tail.items);
    rest = vector_last(head_and_tail);
  }
  if (elements.count <= INLINE_PAIR_LIMIT)
    return whole;
  Node *list = scheme_call_standard(expander, 0, "list", elements);
  return scheme_call_standard(expander, 0, "append", NODES(list, rest));
}

// The pair is (,@spliced . tail).
static Node *fill_splice(const Filler *filler, const Datum *pair, const Datum *spliced) {
  Expander *expander = filler->expander;
  Node *list = scheme_expand(expander, filler->environment, spliced);
  Node *tail = shorten(expander, fill(filler, pair->tail, OUTERMOST_LEVEL));
  if (is_empty_list(pair->tail))
    return list;
  return scheme_call_standard(expander, pair->head->position, "append",
                              NODES(list, filled_or_quoted(filler, tail, pair->tail)));
}

static Node *fill_parts(const Filler *filler, const Datum *pair, uint32_t head_level, uint32_t tail_level) {
  Node *head = shorten(filler->expander, fill(filler, pair->head, head_level));
  Node *tail = fill(filler, pair->tail, tail_level);
  if (!head && !tail)
    return NULL;
  Nodes both = NODES(filled_or_quoted(filler, head, pair->head), filled_or_quoted(filler, tail, pair->tail));
  return scheme_primitive_node(filler->expander->arena, 0, &ir_primitives[PRIMITIVE_PAIR], both);
}

static Node *fill_pair(const Filler *filler, const Datum *pair, uint32_t level) {
  if (operand_of(filler, pair, "quasiquote"))
    return fill_parts(filler, pair, level, level + 1);
  const Datum *unquoted = operand_of(filler, pair, "unquote");
  bool is_splice = operand_of(filler, pair, "unquote-splicing") != NULL;
  if (level > OUTERMOST_LEVEL) {
    uint32_t tail_level = unquoted || is_splice ? level - 1 : level;
    return fill_parts(filler, pair, level, tail_level);
  }
  if (unquoted)
    return scheme_expand(filler->expander, filler->environment, unquoted);
  if (is_splice)
    return scheme_expansion_error(filler->expander, pair->position, ",@ must be an element of a list or a vector");
  const Datum *spliced = operand_of(filler, pair->head, "unquote-splicing");
  if (spliced)
    return fill_splice(filler, pair, spliced);
  return fill_parts(filler, pair, level, level);
}

static Node *fill_vector(const Filler *filler, const Datum *vector, uint32_t level) {
  Node *elements = shorten(filler->expander, fill(filler, vector->contents, level));
  if (!elements)
    return NULL;
  return scheme_call_standard(filler->expander, vector->position, "list->vector", NODES(elements));
}

static Node *fill(const Filler *filler, const Datum *template, uint32_t level) {
  assert(level >= OUTERMOST_LEVEL);
  if (!scheme_spend(filler->expander, template->position, 1))
    return NULL;
  if (is_pair(template))
    return fill_pair(filler, template, level);
  if (template->kind == DATUM_VECTOR)
    return fill_vector(filler, template, level);
  return NULL;
}

// (quasiquote template)
static Node *expand_quasiquote(Expander *expander, const FormUse *use) {
  Filler filler = {expander, use->environment};
  const Datum *template = first_of(use->operands);
  Node *filled = shorten(expander, fill(&filler, template, OUTERMOST_LEVEL));
  return filled_or_quoted(&filler, filled, template);
}

const Form scheme_quasiquote_forms[] = {
    {"quasiquote", "(quasiquote template)", .least = 1, .most = 1, .expression = expand_quasiquote}, {0}};
