/* Runs the `main` of a plug-in. The arguments are its path and, for RTLD_DEEPBIND, "deep". */

#include "check.h"

#include <dlfcn.h>

int main(int count, char **arguments) {
    void *plug_in = dlopen(arguments[1], RTLD_NOW | (count > 2 ? RTLD_DEEPBIND : 0));
    CHECK_TEXT(dlerror(), NULL);
    return ((int (*)(void))dlsym(plug_in, "main"))();
}
