// Parses Lama by recursive descent. parser.c has the expressions, and the other files their own parts.
#pragma once

#include "frontend/languages/lama/infixes.h"

// Gives the unit its imports, its tree and its operators.
void lama_parse_unit(LamaProgram *program, LamaUnit *unit);

// The rest is for the parser's own files.

typedef struct LamaParser {
  Parser base;
  LamaProgram *program;
  LamaUnit *unit;
  LamaInfixes infixes;
  bool has_until; // `until` appears where it cannot be a name
} LamaParser;

static inline LamaInfixes *lama_infixes_of(Parser *parser) { return &((LamaParser *)parser)->infixes; }

// A child that is null is left out.
LamaNode *lama_new_node(Parser *parser, LamaKind kind, Position position, LamaNode *first, LamaNode *second);
LamaNode *lama_new_name(Parser *parser, Position position, Name name, bool implied);

// A function that reaches as far as the parser has come. `parameter` may be null.
LamaNode *lama_new_lambda(Parser *parser, Position position, LamaPattern *parameter, LamaNode *body);

// Calls a public function of an imported unit, whatever its name means here.
LamaNode *lama_library_call(Parser *parser, Position position, const char *unit, const char *name, LamaNode *argument);

// The pattern that binds `name` to anything.
LamaPattern *lama_variable_pattern(Parser *parser, Position position, Name name);

bool lama_starts_expression(const Token *token);
const Token *lama_expect_variable(Parser *parser);
const Token *lama_expect_operator(Parser *parser);

LamaNode *lama_parse_expression(Parser *parser);
LamaNode *lama_parse_binary(Parser *parser);
LamaNode *lama_parse_syntax(Parser *parser);
LamaFunction *lama_parse_function(Parser *parser);
LamaPattern *lama_parse_pattern(Parser *parser);

// The second gives a LAMA_SCOPE node even if there are no definitions.
LamaNode *lama_parse_scope(Parser *parser);
LamaNode *lama_parse_open_scope(Parser *parser);

// Parses an opening bracket, and expressions up to and including `closer`. They become children of `parent`.
LamaNode *lama_parse_expressions(Parser *parser, LamaNode *parent, const char *closer);

// Parses patterns separated by commas, up to and including `closer`.
LamaPatterns lama_parse_patterns(Parser *parser, const char *closer, const Token *opener);
