// Parses a C declaration, as a manual page has it.
#include "runtime/foreign/types.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

typedef struct Reader {
  const char *text;
  const char *token; // the next one; it is empty at the end
  size_t length;
  RhoCPrototype *prototype;
  uint8_t signature_count;
  bool saw_const; // since the start of the type, or its latest `*`
  char *problem;  // empty until the first error. After that there are no more tokens
} Reader;

static bool is_name_character(char c) { return isalnum((unsigned char)c) || c == '_'; }

static void advance(Reader *reader) {
  reader->token += reader->length;
  reader->token += strspn(reader->token, " \t\r\n");
  size_t length = 0;
  while (is_name_character(reader->token[length]))
    length++;
  reader->length = length ?: strncmp(reader->token, "...", 3) == 0 ? 3 : *reader->token != '\0';
}

static void fail(Reader *reader, const char *complaint) {
  if (!*reader->problem && reader->length)
    snprintf(reader->problem, RHO_C_PROBLEM_SIZE, "%s, at '%.*s' in column %zu", complaint,
             reader->length < 60 ? (int)reader->length : 60, reader->token, (size_t)(reader->token - reader->text) + 1);
  else if (!*reader->problem)
    snprintf(reader->problem, RHO_C_PROBLEM_SIZE, "%s, at the end", complaint);
  reader->token = "";
  reader->length = 0;
}

// Whether the next token is one of the words, which have spaces between them.
static bool at(const Reader *reader, const char *words) {
  for (size_t length = 0; *words; words += length + (words[length] == ' '))
    if ((length = strcspn(words, " ")) == reader->length && memcmp(words, reader->token, length) == 0)
      return true;
  return false;
}

static bool accept(Reader *reader, const char *words) {
  bool found = at(reader, words);
  if (found)
    advance(reader);
  return found;
}

static bool at_name(const Reader *reader) { return is_name_character(*reader->token) && !isdigit(*reader->token); }

static void skip_qualifiers(Reader *reader) {
  do
    reader->saw_const |= at(reader, "const");
  while (accept(reader, "const volatile restrict __restrict extern register _Nullable _Nonnull _Noreturn"));
}

// Types.

// A struct, or a name that is not known. Only a pointer to one can be passed.
enum { OPAQUE = RHO_FUNCTION_TYPE + 1, PLAIN_CHAR };

static const struct {
  const char *names;
  RhoCClass class;
  uint8_t size;
} named_types[] = {
    {"void", RHO_VOID_TYPE, 0},
    {"bool _Bool", RHO_BOOL_TYPE, 1},
    {"float", RHO_REAL_TYPE, 4},
    {"double", RHO_REAL_TYPE, 8},
    {"int8_t", RHO_SIGNED_TYPE, 1},
    {"int16_t", RHO_SIGNED_TYPE, 2},
    {"int32_t pid_t wchar_t clockid_t", RHO_SIGNED_TYPE, 4},
    {"int64_t ssize_t ptrdiff_t intptr_t intmax_t off_t time_t clock_t", RHO_SIGNED_TYPE, 8},
    {"uint8_t", RHO_UNSIGNED_TYPE, 1},
    {"uint16_t", RHO_UNSIGNED_TYPE, 2},
    {"uint32_t uid_t gid_t mode_t useconds_t socklen_t wint_t", RHO_UNSIGNED_TYPE, 4},
    {"uint64_t size_t uintptr_t uintmax_t", RHO_UNSIGNED_TYPE, 8},
};

// integer = { "signed" | "unsigned" | "char" | "short" | "int" | "long" }
static RhoCType parse_integer(Reader *reader) {
  enum { SIGNED, UNSIGNED, CHAR, SHORT, INT, LONG, WORD_COUNT };
  static const char *const words[] = {"signed", "unsigned", "char", "short", "int", "long"};
  unsigned seen[WORD_COUNT] = {0};
  for (size_t i = 0; i < WORD_COUNT; i = accept(reader, words[i]) ? 0 : i + 1) {
    skip_qualifiers(reader);
    seen[i] += at(reader, words[i]);
    if (seen[SIGNED] + seen[UNSIGNED] > 1 || seen[CHAR] + seen[SHORT] + !!seen[LONG] > 1 || seen[LONG] > 2 ||
        seen[CHAR] + seen[INT] > 1)
      fail(reader, "these words make no type");
  }
  if (at(reader, "double"))
    fail(reader, "'long double' cannot be passed");
  bool plain = seen[CHAR] && !seen[SIGNED] && !seen[UNSIGNED];
  return (RhoCType){plain            ? PLAIN_CHAR
                    : seen[UNSIGNED] ? RHO_UNSIGNED_TYPE
                                     : RHO_SIGNED_TYPE,
                    .size = seen[CHAR]    ? 1
                            : seen[SHORT] ? 2
                            : seen[LONG]  ? 8
                                          : 4};
}

// base = integer | [ "struct" | "union" | "enum" ] name
static RhoCType parse_base(Reader *reader) {
  if (at(reader, "signed unsigned char short int long"))
    return parse_integer(reader);
  for (size_t i = 0; i < sizeof named_types / sizeof *named_types; i++)
    if (accept(reader, named_types[i].names))
      return (RhoCType){named_types[i].class, .size = named_types[i].size};
  bool is_enum = at(reader, "enum");
  accept(reader, "struct union enum");
  if (!at_name(reader))
    fail(reader, "expected a type");
  advance(reader);
  return is_enum ? (RhoCType){RHO_SIGNED_TYPE, .size = 4} : (RhoCType){.class = OPAQUE};
}

static RhoCType pointer_to(Reader *reader, RhoCType type) {
  bool is_read_only = reader->saw_const;
  reader->saw_const = false;
  return (RhoCType){type.class == PLAIN_CHAR ? RHO_STRING_TYPE : RHO_POINTER_TYPE, sizeof(void *),
                    .pointee_size = type.size, .is_read_only = is_read_only};
}

// type = base { "*" }
static RhoCType parse_type(Reader *reader) {
  reader->saw_const = false;
  skip_qualifiers(reader);
  Reader start = *reader;
  RhoCType type = parse_base(reader);
  for (skip_qualifiers(reader); accept(reader, "*"); skip_qualifiers(reader))
    type = pointer_to(reader, type);
  if (type.class == OPAQUE && !*reader->problem) {
    *reader = start;
    fail(reader, "only a pointer to a struct or to an unknown type can be passed");
  }
  return type;
}

static RhoCType finish(RhoCType type) {
  return type.class == PLAIN_CHAR ? (RhoCType){RHO_SIGNED_TYPE, .size = 1} : type;
}

// Declarations.

static void parse_parameters(Reader *reader, RhoCType result, uint8_t index);

static void parse_name(Reader *reader, char *name) {
  skip_qualifiers(reader);
  if (!at_name(reader))
    return;
  if (reader->length >= RHO_C_NAME_LIMIT)
    fail(reader, "this name is too long");
  if (name)
    memcpy(name, reader->token, reader->length);
  advance(reader);
}

// declarator = [ name ] | "(" "*" [ name ] ")"
static void parse_declarator(Reader *reader, char *name) {
  Reader before = *reader;
  if (!accept(reader, "(") || !accept(reader, "*")) {
    *reader = before;
    parse_name(reader, name);
    return;
  }
  parse_name(reader, name);
  if (!accept(reader, ")"))
    fail(reader, "expected ')'");
}

// parameter = type declarator [ parameters | "[" … "]" ]
static RhoCType parse_parameter(Reader *reader) {
  RhoCType type = parse_type(reader);
  parse_declarator(reader, NULL);
  if (accept(reader, "[")) {
    while (reader->length && !at(reader, "]"))
      advance(reader);
    advance(reader);
    return pointer_to(reader, type);
  }
  if (!at(reader, "("))
    return finish(type);
  if (reader->signature_count == RHO_C_SIGNATURE_LIMIT) {
    fail(reader, "there are too many pointers to functions");
    return finish(type);
  }
  uint8_t index = reader->signature_count++;
  parse_parameters(reader, type, index);
  return (RhoCType){RHO_FUNCTION_TYPE, sizeof(void *), .signature = index};
}

// parameters = "(" [ "void" | parameter { "," parameter } [ "," "..." ] ] ")"
static void parse_parameters(Reader *reader, RhoCType result, uint8_t index) {
  RhoCSignature *signature = &reader->prototype->signatures[index];
  signature->result = finish(result);
  if (!accept(reader, "("))
    fail(reader, "expected '('");
  for (bool more = !at(reader, ")"); more; more = accept(reader, ",")) {
    if ((signature->is_variadic = accept(reader, "...")))
      break;
    RhoCType type = parse_parameter(reader);
    if (type.class == RHO_VOID_TYPE && (signature->count > 0 || !at(reader, ")")))
      fail(reader, "'void' must be the only parameter");
    else if (signature->count == RHO_C_PARAMETER_LIMIT)
      fail(reader, "there are too many parameters");
    else if (type.class != RHO_VOID_TYPE)
      signature->parameters[signature->count++] = type;
  }
  if (!accept(reader, ")"))
    fail(reader, "expected ',' or ')'");
}

static Reader start(const char *text, RhoCPrototype *prototype, char *problem) {
  Reader reader = {text, text, 0, prototype, 1, false, problem};
  *problem = '\0';
  advance(&reader);
  return reader;
}

static bool end(Reader *reader) {
  if (reader->length)
    fail(reader, "expected the end");
  return !*reader->problem;
}

// prototype = type declarator parameters [ ";" ]
bool rho_parse_c_prototype(const char *text, RhoCPrototype *prototype, char *problem) {
  memset(prototype, 0, sizeof *prototype);
  Reader reader = start(text, prototype, problem);
  RhoCType result = parse_type(&reader);
  parse_declarator(&reader, prototype->name);
  parse_parameters(&reader, result, 0);
  accept(&reader, ";");
  return end(&reader);
}

bool rho_parse_c_type(const char *text, RhoCType *type, char *problem) {
  Reader reader = start(text, NULL, problem);
  *type = finish(parse_type(&reader));
  if (type->class == RHO_VOID_TYPE)
    fail(&reader, "'void' has no values");
  return end(&reader);
}
