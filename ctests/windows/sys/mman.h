/* Anonymous mappings, for the programs that put a text beside a page that cannot be read. */

#include <windows.h>

enum { PROT_NONE, PROT_READ, PROT_WRITE, MAP_PRIVATE = 0, MAP_ANONYMOUS = 0 };

static inline DWORD protection(int access) {
    return access & PROT_WRITE ? PAGE_READWRITE : access ? PAGE_READONLY : PAGE_NOACCESS;
}

static inline int mprotect(void *pages, size_t size, int access) {
    DWORD previous;
    return VirtualProtect(pages, size, protection(access), &previous) ? 0 : -1;
}

#define MAP_FAILED NULL
#define mmap(address, size, access, flags, file, offset) \
    VirtualAlloc(address, size, MEM_RESERVE | MEM_COMMIT, protection(access))
#define munmap(pages, size) VirtualFree(pages, 0, MEM_RELEASE)
#define getpagesize() 4096
#define sysconf(page_size) getpagesize()
