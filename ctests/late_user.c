/* A shared library that compiles its pattern as it is loaded, and uses it as it is unloaded. */

#include "check.h"

__attribute__((constructor)) static void compile(void) { CHECK_TEXT(re_comp("ab*c"), NULL); }

__attribute__((destructor)) static void search(void) { printf("%d", re_exec("-abbc-")); }
