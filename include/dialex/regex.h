/* The names of <regex.h>, for libdialex. Include this in place of <regex.h>; to use both libraries
 * in one file, include <dialex.h> instead. */

#ifndef DIALEX_REGEX_H
#define DIALEX_REGEX_H

#include "../dialex.h"

/* It defines RE_DUP_MAX, as 255 in most C libraries, and so must not come later. */
#include <limits.h>
/* Programs for TRE get it from TRE's header. */
#include <wchar.h>

/* glibc and musl guard <regex.h> with the first name, macOS and the BSDs with the second. */
#if defined _REGEX_H || defined _REGEX_H_
#error "<dialex/regex.h> replaces <regex.h>: include it first, or use the names of <dialex.h>"
#else

/* Turns a later #include <regex.h> into nothing. */
#define _REGEX_H 1
#define _REGEX_H_ 1
/* Or macOS's <xlocale.h> would declare its own regcomp_l for our regex_t. */
#define _XLOCALE__REGEX_H_ 1

typedef dialex_regex_t regex_t;
typedef dialex_regmatch_t regmatch_t;
typedef dialex_regoff_t regoff_t;
typedef dialex_syntax_t reg_syntax_t;
typedef int reg_errcode_t;
#define re_pattern_buffer dialex_regex_t
#define re_registers dialex_registers_t
#define RE_TRANSLATE_TYPE unsigned char *

#define regcomp dialex_regcomp
#define regexec dialex_regexec
#define regncomp dialex_regncomp
#define regnexec dialex_regnexec
#define regerror dialex_regerror
#define regfree dialex_regfree
#define re_syntax_options dialex_re_syntax_options
#define re_set_syntax dialex_re_set_syntax
#define re_compile_pattern dialex_re_compile_pattern
#define re_compile_fastmap dialex_re_compile_fastmap
#define re_search dialex_re_search
#define re_search_2 dialex_re_search_2
#define re_match dialex_re_match
#define re_match_2 dialex_re_match_2
#define re_set_registers dialex_re_set_registers
#define re_comp dialex_re_comp
#define re_exec dialex_re_exec
#define re_compile_error dialex_re_compile_error

/* TRE's wide and approximate calls, under the names of <tre/regex.h> and those of <tre/tre.h>. */
typedef dialex_regaparams_t regaparams_t;
typedef dialex_regamatch_t regamatch_t;
#define regwcomp dialex_regwcomp
#define regwncomp dialex_regwncomp
#define regwexec dialex_regwexec
#define regwnexec dialex_regwnexec
#define regaparams_default dialex_regaparams_default
#define regaexec dialex_regaexec
#define reganexec dialex_reganexec
#define regawexec dialex_regawexec
#define regawnexec dialex_regawnexec
#define tre_regcomp dialex_regcomp
#define tre_regncomp dialex_regncomp
#define tre_regexec dialex_regexec
#define tre_regnexec dialex_regnexec
#define tre_regerror dialex_regerror
#define tre_regfree dialex_regfree
#define tre_regwcomp dialex_regwcomp
#define tre_regwncomp dialex_regwncomp
#define tre_regwexec dialex_regwexec
#define tre_regwnexec dialex_regwnexec
#define tre_regaparams_default dialex_regaparams_default
#define tre_regaexec dialex_regaexec
#define tre_reganexec dialex_reganexec
#define tre_regawexec dialex_regawexec
#define tre_regawnexec dialex_regawnexec
#define REG_BASIC 0
#define REG_OK 0
#define REG_UNGREEDY DIALEX_REG_MINIMAL

#define REG_EXTENDED DIALEX_REG_EXTENDED
#define REG_ICASE DIALEX_REG_ICASE
#define REG_NEWLINE DIALEX_REG_NEWLINE
#define REG_NOSUB DIALEX_REG_NOSUB
#define REG_COMPAT DIALEX_REG_COMPAT
#define REG_MINIMAL DIALEX_REG_MINIMAL
#define REG_ENHANCED DIALEX_REG_ENHANCED
#define REG_NOSPEC DIALEX_REG_NOSPEC
#define REG_LITERAL DIALEX_REG_LITERAL
#define REG_CRLF DIALEX_REG_CRLF
#define REG_NOTBOL DIALEX_REG_NOTBOL
#define REG_NOTEOL DIALEX_REG_NOTEOL
#define REG_STARTEND DIALEX_REG_STARTEND
#define REG_PARTIAL DIALEX_REG_PARTIAL
#define REG_ENOSYS DIALEX_REG_ENOSYS
#define REG_NOERROR DIALEX_REG_NOERROR
#define REG_NOMATCH DIALEX_REG_NOMATCH
#define REG_BADPAT DIALEX_REG_BADPAT
#define REG_ECOLLATE DIALEX_REG_ECOLLATE
#define REG_ECTYPE DIALEX_REG_ECTYPE
#define REG_EESCAPE DIALEX_REG_EESCAPE
#define REG_ESUBREG DIALEX_REG_ESUBREG
#define REG_EBRACK DIALEX_REG_EBRACK
#define REG_EPAREN DIALEX_REG_EPAREN
#define REG_EBRACE DIALEX_REG_EBRACE
#define REG_BADBR DIALEX_REG_BADBR
#define REG_ERANGE DIALEX_REG_ERANGE
#define REG_ESPACE DIALEX_REG_ESPACE
#define REG_BADRPT DIALEX_REG_BADRPT
#define REG_EEND DIALEX_REG_EEND
#define REG_ESIZE DIALEX_REG_ESIZE
#define REG_ERPAREN DIALEX_REG_ERPAREN
#define REG_MORE DIALEX_REG_MORE
#define REG_CANCELLED DIALEX_REG_CANCELLED
#define REG_EREAD DIALEX_REG_EREAD
#define REGS_UNALLOCATED DIALEX_REGS_UNALLOCATED
#define REGS_REALLOCATE DIALEX_REGS_REALLOCATE
#define REGS_FIXED DIALEX_REGS_FIXED
#define RE_NREGS DIALEX_RE_NREGS

/* Spelled as glibc spells it, so that its headers may define it again. */
#undef RE_DUP_MAX
#define RE_DUP_MAX (0x7fff)

#define RE_BACKSLASH_ESCAPE_IN_LISTS DIALEX_RE_BACKSLASH_ESCAPE_IN_LISTS
#define RE_BK_PLUS_QM DIALEX_RE_BK_PLUS_QM
#define RE_CHAR_CLASSES DIALEX_RE_CHAR_CLASSES
#define RE_CONTEXT_INDEP_ANCHORS DIALEX_RE_CONTEXT_INDEP_ANCHORS
#define RE_CONTEXT_INDEP_OPS DIALEX_RE_CONTEXT_INDEP_OPS
#define RE_CONTEXT_INVALID_OPS DIALEX_RE_CONTEXT_INVALID_OPS
#define RE_DOT_NEWLINE DIALEX_RE_DOT_NEWLINE
#define RE_DOT_NOT_NULL DIALEX_RE_DOT_NOT_NULL
#define RE_HAT_LISTS_NOT_NEWLINE DIALEX_RE_HAT_LISTS_NOT_NEWLINE
#define RE_INTERVALS DIALEX_RE_INTERVALS
#define RE_LIMITED_OPS DIALEX_RE_LIMITED_OPS
#define RE_NEWLINE_ALT DIALEX_RE_NEWLINE_ALT
#define RE_NO_BK_BRACES DIALEX_RE_NO_BK_BRACES
#define RE_NO_BK_PARENS DIALEX_RE_NO_BK_PARENS
#define RE_NO_BK_REFS DIALEX_RE_NO_BK_REFS
#define RE_NO_BK_VBAR DIALEX_RE_NO_BK_VBAR
#define RE_NO_EMPTY_RANGES DIALEX_RE_NO_EMPTY_RANGES
#define RE_UNMATCHED_RIGHT_PAREN_ORD DIALEX_RE_UNMATCHED_RIGHT_PAREN_ORD
#define RE_NO_POSIX_BACKTRACKING DIALEX_RE_NO_POSIX_BACKTRACKING
#define RE_NO_GNU_OPS DIALEX_RE_NO_GNU_OPS
#define RE_DEBUG DIALEX_RE_DEBUG
#define RE_INVALID_INTERVAL_ORD DIALEX_RE_INVALID_INTERVAL_ORD
#define RE_ICASE DIALEX_RE_ICASE
#define RE_CARET_ANCHORS_HERE DIALEX_RE_CARET_ANCHORS_HERE
#define RE_CONTEXT_INVALID_DUP DIALEX_RE_CONTEXT_INVALID_DUP
#define RE_NO_SUB DIALEX_RE_NO_SUB
#define RE_ENHANCED DIALEX_RE_ENHANCED
#define RE_MINIMAL DIALEX_RE_MINIMAL
#define RE_NOSPEC DIALEX_RE_NOSPEC
#define RE_CRLF DIALEX_RE_CRLF
#define RE_COMPAT DIALEX_RE_COMPAT
#define RE_NEWLINE DIALEX_RE_NEWLINE

#define RE_SYNTAX_EMACS DIALEX_RE_SYNTAX_EMACS
#define RE_SYNTAX_FINDUTILS_DEFAULT DIALEX_RE_SYNTAX_FINDUTILS_DEFAULT
#define RE_SYNTAX_POSIX_BASIC DIALEX_RE_SYNTAX_POSIX_BASIC
#define RE_SYNTAX_POSIX_MINIMAL_BASIC DIALEX_RE_SYNTAX_POSIX_MINIMAL_BASIC
#define RE_SYNTAX_POSIX_EXTENDED DIALEX_RE_SYNTAX_POSIX_EXTENDED
#define RE_SYNTAX_POSIX_MINIMAL_EXTENDED DIALEX_RE_SYNTAX_POSIX_MINIMAL_EXTENDED
#define RE_SYNTAX_GNU_AWK DIALEX_RE_SYNTAX_GNU_AWK
#define RE_SYNTAX_POSIX_AWK DIALEX_RE_SYNTAX_POSIX_AWK
#define RE_SYNTAX_AWK DIALEX_RE_SYNTAX_AWK
#define RE_SYNTAX_GREP DIALEX_RE_SYNTAX_GREP
#define RE_SYNTAX_EGREP DIALEX_RE_SYNTAX_EGREP
#define RE_SYNTAX_POSIX_EGREP DIALEX_RE_SYNTAX_POSIX_EGREP
#define RE_SYNTAX_ED DIALEX_RE_SYNTAX_ED
#define RE_SYNTAX_SED DIALEX_RE_SYNTAX_SED
#define RE_SYNTAX_ENHANCED DIALEX_RE_SYNTAX_ENHANCED

#endif /* _REGEX_H */
#endif /* DIALEX_REGEX_H */
