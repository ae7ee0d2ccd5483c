/* Runs the main function of the library PLUG_IN, and calls no regex itself. */
#include <dlfcn.h>

int main(void) {
    void *plug_in = dlopen(PLUG_IN, RTLD_NOW);
    int (*run)(void) = plug_in ? (int (*)(void))dlsym(plug_in, "main") : 0;
    return run ? run() : 1;
}
