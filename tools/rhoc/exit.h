// The ways in which the compiler ends. Each first removes the temporary files.
#pragma once

enum { EXIT_FAULT = 1, EXIT_WRONG_CALL = 2 };

// These print "rhoc: error: " and the message.
__attribute__((noreturn, format(printf, 1, 2))) void exit_wrong_call(const char *format, ...);
__attribute__((noreturn, format(printf, 1, 2))) void exit_failed(const char *format, ...);

// Succeeds if all that was printed could be written.
__attribute__((noreturn)) void exit_after_output(void);

__attribute__((noreturn)) void exit_with(int status);
