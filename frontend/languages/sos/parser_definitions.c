// Types, formals and definitions.
#include "frontend/languages/sos/parser.h"

static const SosType *parse_type(Parser *parser);
static SosNode *parse_item(Parser *parser);

static bool accept_arrow(Parser *parser) { return parser_accept(parser, "->") || parser_accept(parser, "→"); }

static Name parse_name(Parser *parser) { return parser_expect_kind(parser, TOKEN_NAME, "a name")->spelling; }

// slot = type [ "loc" | "name" ]
static SosSlot parse_slot(Parser *parser, Name name) {
  const SosType *type = parse_type(parser);
  return (SosSlot){name,
                   parser_accept(parser, "loc")    ? SOS_BY_LOCATION
                   : parser_accept(parser, "name") ? SOS_BY_NAME
                                                   : SOS_BY_VALUE,
                   type};
}

// slots = "(" [ slot { "," slot } ] ")"
static SosSlots parse_slots(Parser *parser) {
  SosSlots slots = {0};
  parser_expect(parser, "(");
  while (slots.count == 0 ? !parser_at(parser, ")") : parser_accept(parser, ","))
    vector_push(parser->arena, slots, parse_slot(parser, NULL));
  parser_expect(parser, ")");
  return slots;
}

// specs = "{" [ name ":" slot { ( "," | ";" ) name ":" slot } ] "}"
static const SosType *parse_specs(Parser *parser) {
  SosSlots attributes = {0};
  Map seen = {0};
  parser_expect(parser, "{");
  while (attributes.count == 0 ? !parser_at(parser, "}") : parser_accept(parser, ",") || parser_accept(parser, ";")) {
    Position position = parser_position(parser);
    Name name = parse_name(parser);
    if (map_get(&seen, key_of_pointer(name)))
      parser_fail(parser, position, "the attribute '%s' is listed twice", name);
    map_put(parser->arena, &seen, key_of_pointer(name), parser);
    parser_expect(parser, ":");
    vector_push(parser->arena, attributes, parse_slot(parser, name));
  }
  parser_expect(parser, "}");
  return sos_module_type(parser->arena, attributes);
}

// type = ( "int" | "bool" | slots ) [ "->" type ] | slots "proc" | specs
static const SosType *parse_any_type(Parser *parser) {
  if (parser_at(parser, "{"))
    return parse_specs(parser);
  SosSlots slots = {0};
  if (parser_at(parser, "("))
    slots = parse_slots(parser);
  else if (token_is_any(parser_peek(parser), "int bool"))
    vector_push(parser->arena, slots, {.type = token_is(parser_advance(parser), "int") ? &sos_int : &sos_bool});
  else
    parser_fail_expected(parser, "a type");
  if (parser_accept(parser, "proc"))
    return arena_new(parser->arena, SosType, SOS_TYPE_PROCEDURE, slots, NULL);
  if (accept_arrow(parser)) {
    const SosType *result = parse_type(parser);
    return arena_new(parser->arena, SosType, result->kind == SOS_TYPE_MODULE ? SOS_TYPE_CLASS : SOS_TYPE_FUNCTION,
                     slots, result);
  }
  if (slots.count != 1 || slots.items[0].mode != SOS_BY_VALUE)
    parser_fail_expected(parser, "'->' or 'proc'");
  return parser->lost ? &sos_unknown : slots.items[0].type;
}

static const SosType *parse_type(Parser *parser) {
  parser_enter(parser);
  const SosType *type = parse_any_type(parser);
  parser_leave(parser);
  return type;
}

// annotation = [ ":" type ], for a value
static const SosType *parse_annotation(Parser *parser) {
  if (!parser_accept(parser, ":"))
    return NULL;
  Position position = parser_position(parser);
  const SosType *type = parse_type(parser);
  if (type->kind >= SOS_TYPE_CLASS)
    parser_fail(parser, position, "modules and classes are not values, so this type cannot stand here");
  return type;
}

static bool at_name_formal(const Parser *parser) {
  return parser_at(parser, "name") && parser_peek_ahead(parser, 1)->kind == TOKEN_NAME;
}

// formal = [ "const" | "var" | "name" | "loc" ] name annotation | "function" name ":" type | "procedure" name ":" slots
static SosNode *parse_formal(Parser *parser) {
  const Token *word = parser_peek(parser);
  bool has_word = at_name_formal(parser) || token_is_any(word, "const var loc function procedure");
  if (has_word)
    parser_advance(parser);
  SosNode *formal = sos_node(parser, SOS_FORMAL, parser_position(parser), NULL, NULL);
  formal->name = parse_name(parser);
  formal->mechanism = token_is(word, "var")                ? SOS_VAR
                      : token_is(word, "loc")              ? SOS_LOC
                      : has_word && token_is(word, "name") ? SOS_NAMED
                                                           : SOS_CONST;
  if (token_is(word, "procedure")) {
    parser_expect(parser, ":");
    formal->declared = arena_new(parser->arena, SosType, SOS_TYPE_PROCEDURE, parse_slots(parser), NULL);
    parser_accept(parser, "proc");
    return formal;
  }
  formal->declared = parse_annotation(parser);
  if (token_is(word, "function") && (!formal->declared || formal->declared->kind != SOS_TYPE_FUNCTION))
    parser_fail(parser, formal->position, "a function parameter needs a type such as 'int -> int'");
  return formal;
}

// formals = [ formal { "," formal } ], perhaps in parentheses
SosNode *sos_parse_formals(Parser *parser) {
  const Token *opener = parser_peek(parser);
  SosNode *formals = sos_node(parser, SOS_FORMALS, opener->position, NULL, NULL);
  bool enclosed = parser_accept(parser, "(");
  while (formals->children.count == 0 ? !token_is_any(parser_peek(parser), ") .") : parser_accept(parser, ","))
    sos_add_child(parser, formals, parse_formal(parser));
  if (enclosed)
    parser_expect_closer(parser, ")", opener);
  return formals;
}

// abstraction = [ "function" ] name "(" formals ")" annotation "=" expression
//             | "procedure" name "(" formals ")" simple
//             | "class" name "(" formals ")" [ ":" specs ] "=" item
//             | "module" name [ ":" specs ] "=" item
static SosNode *parse_abstraction(Parser *parser, SosKind kind) {
  SosNode *node = sos_node(parser, kind, parser_position(parser), NULL, NULL);
  node->name = parse_name(parser);
  if (kind != SOS_MODULE && !parser_at(parser, "("))
    parser_fail_expected(parser, "'('");
  if (kind != SOS_MODULE)
    sos_add_child(parser, node, sos_parse_formals(parser));
  if (kind == SOS_PROCEDURE)
    return sos_add_child(parser, node, sos_parse_simple(parser));
  node->declared = kind == SOS_FUNCTION         ? parse_annotation(parser)
                   : parser_accept(parser, ":") ? parse_specs(parser)
                                                : NULL;
  parser_expect(parser, "=");
  return sos_add_child(parser, node, kind == SOS_FUNCTION ? sos_parse_expression(parser) : parse_item(parser));
}

// binding = formals "=" expression { "," expression } | name "==" atom
static SosNode *parse_binding(Parser *parser) {
  Position position = parser_position(parser);
  SosNode *formals = sos_parse_formals(parser);
  if (formals->children.count == 1 && parser_accept(parser, "==")) {
    formals->children.items[0]->mechanism = SOS_LOC;
    return sos_node(parser, SOS_ALIAS, position, formals, sos_parse_path(parser));
  }
  if (parser_at(parser, ":="))
    parser_fail(parser, parser_position(parser), "a declaration gives its value with '=', not ':='");
  parser_expect(parser, "=");
  SosNode *node = sos_node(parser, SOS_SIMPLE, position, formals, NULL);
  do
    sos_add_child(parser, node, sos_parse_expression(parser));
  while (parser_accept(parser, ","));
  return node;
}

// The token after the name that comes next, and after any parentheses that follow it.
static const Token *token_after_head(const Parser *parser) {
  uint32_t distance = 1;
  for (int depth = 0; depth > 0 || (distance == 1 && token_is(parser_peek_ahead(parser, 1), "(")); distance++) {
    const Token *token = parser_peek_ahead(parser, distance);
    depth = token->kind == TOKEN_END ? 0 : depth + token_is(token, "(") - token_is(token, ")");
  }
  return parser_peek_ahead(parser, distance);
}

// group = "(" definition [ "in" definition ] ")"
static SosNode *parse_group(Parser *parser, const Token *opener) {
  SosNode *node = sos_parse_definition(parser);
  if (parser_accept(parser, "in"))
    node = sos_node(parser, SOS_PRIVATE, opener->position, node, sos_parse_definition(parser));
  parser_expect_closer(parser, ")", opener);
  return node;
}

// plain = "nil" | group | "rec" declaration | "private" definition "within" declaration | abstraction | binding | atom
static SosNode *parse_plain(Parser *parser) {
  const Token *first = parser_peek(parser);
  if (parser_accept(parser, "nil"))
    return sos_node(parser, SOS_EMPTY, first->position, NULL, NULL);
  if (parser_accept(parser, "("))
    return parse_group(parser, first);
  if (parser_accept(parser, "rec"))
    return sos_node(parser, SOS_REC, first->position, sos_parse_declaration(parser), NULL);
  if (parser_accept(parser, "private")) {
    SosNode *hidden = sos_parse_definition(parser);
    parser_expect_closer(parser, "within", first);
    return sos_node(parser, SOS_PRIVATE, first->position, hidden, sos_parse_declaration(parser));
  }
  if (token_is_any(first, "module class") ||
      (token_is_any(first, "function procedure") && !token_is(parser_peek_ahead(parser, 2), ":"))) {
    parser_advance(parser);
    return parse_abstraction(parser, token_is(first, "module")     ? SOS_MODULE
                                     : token_is(first, "class")    ? SOS_CLASS
                                     : token_is(first, "function") ? SOS_FUNCTION
                                                                   : SOS_PROCEDURE);
  }
  if (first->kind != TOKEN_NAME && !sos_at_declaration(parser))
    parser_fail_expected(parser, "a definition");
  if (first->kind != TOKEN_NAME || at_name_formal(parser))
    return parse_binding(parser);
  if (!token_is_any(token_after_head(parser), "= == : := ,"))
    return sos_node(parser, SOS_OPEN, first->position, sos_parse_path(parser), NULL);
  return token_is(parser_peek_ahead(parser, 1), "(") ? parse_abstraction(parser, SOS_FUNCTION) : parse_binding(parser);
}

// item = plain { "initial" command "end" }
static SosNode *parse_item(Parser *parser) {
  parser_enter(parser);
  SosNode *node = parse_plain(parser);
  while (parser_at(parser, "initial")) {
    const Token *opener = parser_advance(parser);
    node = sos_node(parser, SOS_INITIAL, node->position, node, sos_parse_command(parser));
    parser_expect_closer(parser, "end", opener);
  }
  parser_leave(parser);
  return node;
}

static SosNode *parse_series(Parser *parser, SosKind kind, const char *separator,
                             SosNode *(*parse_part)(Parser *parser)) {
  SosNode *first = parse_part(parser);
  if (!parser_at(parser, separator))
    return first;
  SosNode *series = sos_node(parser, kind, first->position, first, NULL);
  while (parser_accept(parser, separator))
    sos_add_child(parser, series, parse_part(parser));
  return series;
}

// declaration = item { "and" item }
SosNode *sos_parse_declaration(Parser *parser) { return parse_series(parser, SOS_SIMULTANEOUS, "and", parse_item); }

// definition = declaration { ";" declaration }
SosNode *sos_parse_definition(Parser *parser) {
  return parse_series(parser, SOS_SEQUENTIAL, ";", sos_parse_declaration);
}

bool sos_at_declaration(const Parser *parser) {
  return token_is_any(parser_peek(parser), "class const function loc module private procedure rec var") ||
         at_name_formal(parser) || (parser_at_kind(parser, TOKEN_NAME) && token_is(parser_peek_ahead(parser, 1), "=="));
}
