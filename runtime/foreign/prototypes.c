// Parses a C declaration, as a manual page has it, by recursive descent:
//
//   void qsort(void *base, size_t count, size_t size, int (*compare)(const void *, const void *));
#include "runtime/foreign/types.h"

#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { SHOWN_TOKEN_LIMIT = 60 };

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

// token = word | "..." | any other character
static size_t token_length(const char *text) {
  size_t length = 0;
  while (is_name_character(text[length]))
    length++;
  if (length > 0 || *text == '\0')
    return length;
  if (strncmp(text, "...", strlen("...")) == 0)
    return strlen("...");
  return 1;
}

static void advance(Reader *reader) {
  reader->token += reader->length;
  reader->token += strspn(reader->token, " \t\r\n");
  reader->length = token_length(reader->token);
}

static void describe_problem(const Reader *reader, const char *complaint) {
  if (reader->length == 0) {
    snprintf(reader->problem, RHO_C_PROBLEM_SIZE, "%s, at the end", complaint);
    return;
  }
  int shown = reader->length < SHOWN_TOKEN_LIMIT ? (int)reader->length : SHOWN_TOKEN_LIMIT;
  size_t column = (size_t)(reader->token - reader->text) + 1;
  snprintf(reader->problem, RHO_C_PROBLEM_SIZE, "%s, at '%.*s' in column %zu", complaint, shown, reader->token, column);
}

static void fail(Reader *reader, const char *complaint) {
  if (!*reader->problem)
    describe_problem(reader, complaint);
  reader->token = "";
  reader->length = 0;
}

// Whether the next token is one of the words, which have spaces between them.
static bool at(const Reader *reader, const char *words) {
  while (*words) {
    size_t length = strcspn(words, " ");
    if (length == reader->length && memcmp(words, reader->token, length) == 0)
      return true;
    words += length;
    words += strspn(words, " ");
  }
  return false;
}

static bool accept(Reader *reader, const char *words) {
  bool found = at(reader, words);
  if (found)
    advance(reader);
  return found;
}

static bool at_name(const Reader *reader) { return is_name_character(*reader->token) && !isdigit(*reader->token); }

// qualifiers = { "const" | "volatile" | "restrict" | … }
static void skip_qualifiers(Reader *reader) {
  while (at(reader, "const volatile restrict __restrict extern register _Nullable _Nonnull _Noreturn")) {
    if (at(reader, "const"))
      reader->saw_const = true;
    advance(reader);
  }
}

// Types.

// Two more classes, which never leave this file.
enum {
  OPAQUE = RHO_C_CLASS_COUNT, // a struct, or a name that is not known. Only a pointer to one can be passed
  PLAIN_CHAR,                 // a signed integer, but a pointer to it is a string
};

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

// How often each word has occurred in one type.
typedef struct IntegerWords {
  unsigned signeds, unsigneds, chars, shorts, ints, longs;
} IntegerWords;

// Returns the count for the next token, or null if it is no such word.
static unsigned *count_of_word(const Reader *reader, IntegerWords *words) {
  if (at(reader, "signed"))
    return &words->signeds;
  if (at(reader, "unsigned"))
    return &words->unsigneds;
  if (at(reader, "char"))
    return &words->chars;
  if (at(reader, "short"))
    return &words->shorts;
  if (at(reader, "int"))
    return &words->ints;
  if (at(reader, "long"))
    return &words->longs;
  return NULL;
}

static bool make_a_type(IntegerWords words) {
  if (words.signeds + words.unsigneds > 1 || words.chars + words.ints > 1)
    return false;
  if (words.longs > 0)
    return words.longs <= 2 && words.chars + words.shorts == 0;
  return words.chars + words.shorts <= 1;
}

static uint8_t integer_class(IntegerWords words) {
  if (words.unsigneds)
    return RHO_UNSIGNED_TYPE;
  if (words.chars && !words.signeds)
    return PLAIN_CHAR;
  return RHO_SIGNED_TYPE;
}

static uint8_t integer_size(IntegerWords words) {
  static_assert(sizeof(long) == sizeof(long long), "a second `long` changes nothing");
  if (words.chars)
    return sizeof(char);
  if (words.shorts)
    return sizeof(short);
  if (words.longs)
    return sizeof(long);
  return sizeof(int);
}

// integer = { ( "signed" | "unsigned" | "char" | "short" | "int" | "long" ) qualifiers }
static RhoCType parse_integer(Reader *reader) {
  IntegerWords words = {0};
  unsigned *count = count_of_word(reader, &words);
  while (count) {
    *count += 1;
    if (!make_a_type(words))
      fail(reader, "these words make no type");
    advance(reader);
    skip_qualifiers(reader);
    count = count_of_word(reader, &words);
  }
  if (at(reader, "double"))
    fail(reader, "'long double' cannot be passed");
  return (RhoCType){.class = integer_class(words), .size = integer_size(words)};
}

// base = integer | [ "struct" | "union" | "enum" ] name
static RhoCType parse_base(Reader *reader) {
  if (count_of_word(reader, &(IntegerWords){0}))
    return parse_integer(reader);
  for (size_t i = 0; i < sizeof named_types / sizeof *named_types; i++)
    if (accept(reader, named_types[i].names))
      return (RhoCType){named_types[i].class, .size = named_types[i].size};
  bool is_enum = at(reader, "enum");
  accept(reader, "struct union enum");
  if (!at_name(reader))
    fail(reader, "expected a type");
  advance(reader);
  if (is_enum)
    return (RhoCType){RHO_SIGNED_TYPE, .size = sizeof(int)};
  return (RhoCType){.class = OPAQUE};
}

static RhoCType pointer_to(Reader *reader, RhoCType type) {
  bool is_read_only = reader->saw_const;
  reader->saw_const = false;
  RhoCClass class = type.class == PLAIN_CHAR ? RHO_STRING_TYPE : RHO_POINTER_TYPE;
  return (RhoCType){.class = class, .size = sizeof(void *), .pointee_size = type.size, .is_read_only = is_read_only};
}

// type = qualifiers base qualifiers { "*" qualifiers }
static RhoCType parse_type(Reader *reader) {
  reader->saw_const = false;
  skip_qualifiers(reader);
  Reader start = *reader;
  RhoCType type = parse_base(reader);
  skip_qualifiers(reader);
  while (accept(reader, "*")) {
    type = pointer_to(reader, type);
    skip_qualifiers(reader);
  }
  if (type.class == OPAQUE && !*reader->problem) {
    *reader = start;
    fail(reader, "only a pointer to a struct or to an unknown type can be passed");
  }
  return type;
}

// For a type of which no pointer will be made.
static RhoCType finish(RhoCType type) {
  if (type.class == PLAIN_CHAR)
    type.class = RHO_SIGNED_TYPE;
  return type;
}

// Declarations.

static void parse_parameters(Reader *reader, RhoCType result, uint8_t index);

// qualifiers [ name ]
// Copies the name, unless `name` is null.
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

// Takes both tokens or neither.
static bool accept_parenthesis_and_star(Reader *reader) {
  Reader ahead = *reader;
  if (!accept(&ahead, "("))
    return false;
  if (!accept(&ahead, "*"))
    return false;
  *reader = ahead;
  return true;
}

// declarator = [ name ] | "(" "*" [ name ] ")"
static void parse_declarator(Reader *reader, char *name) {
  bool is_pointer = accept_parenthesis_and_star(reader);
  parse_name(reader, name);
  if (is_pointer && !accept(reader, ")"))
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
  return (RhoCType){RHO_FUNCTION_TYPE, .size = sizeof(void *), .signature = index};
}

static void add_parameter(Reader *reader, RhoCSignature *signature, RhoCType type) {
  if (type.class == RHO_VOID_TYPE) {
    if (signature->count > 0 || !at(reader, ")"))
      fail(reader, "'void' must be the only parameter");
  } else if (signature->count == RHO_C_PARAMETER_LIMIT) {
    fail(reader, "there are too many parameters");
  } else {
    signature->parameters[signature->count++] = type;
  }
}

// parameters = "(" [ "void" | parameter { "," parameter } [ "," "..." ] ] ")"
static void parse_parameters(Reader *reader, RhoCType result, uint8_t index) {
  assert(index < reader->signature_count);
  RhoCSignature *signature = &reader->prototype->signatures[index];
  signature->result = finish(result);
  if (!accept(reader, "("))
    fail(reader, "expected '('");
  bool has_more = !at(reader, ")");
  while (has_more) {
    signature->is_variadic = accept(reader, "...");
    if (signature->is_variadic)
      break;
    add_parameter(reader, signature, parse_parameter(reader));
    has_more = accept(reader, ",");
  }
  if (!accept(reader, ")"))
    fail(reader, "expected ',' or ')'");
}

static Reader start(const char *text, RhoCPrototype *prototype, char *problem) {
  Reader reader = {.text = text, .token = text, .prototype = prototype, .signature_count = 1, .problem = problem};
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
  parse_parameters(&reader, result, RHO_C_OWN_SIGNATURE);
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
