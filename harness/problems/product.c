/* A matrix that a user's shared object gives by its product; docs/problems.md has the contract. */
#include <dlfcn.h>

#include "harness/common/words.h"
#include "harness/problems/builders.h"

#define ENTRY_POINT "expwalk_own_product"

typedef const char *product_maker(const char *argument, expwalk_product *product);

/* The object stays loaded. Without a slash, dlopen would search the system's folders. */
static product_maker *find_maker(const char *path, expwalk_error *error)
{
    void *library = dlopen(word_format("%s%s", strchr(path, '/') ? "" : "./", path), RTLD_NOW);
    void *symbol = library ? dlsym(library, ENTRY_POINT) : NULL;
    if (!library)
        (void)fail(error, "product: %s", dlerror());
    else if (!symbol)
        (void)fail(error, "product: %s exports no function " ENTRY_POINT "; C++ needs extern \"C\"",
                   path);
    product_maker *maker;
    memcpy(&maker, &symbol, sizeof maker);
    return maker;
}

bool build_product(const problem_spec *spec, problem *built, expwalk_error *error)
{
    const char *path = spec_text(spec, "library"), *argument = spec_text(spec, "argument");
    product_maker *maker = spec_require(spec, "library", error) ? find_maker(path, error) : NULL;
    if (!maker)
        return false;
    built->product = (expwalk_product)EXPWALK_PRODUCT_INIT;
    const char *refusal = maker(word_format("%s", argument ? argument : ""), &built->product);
    if (refusal)
        return fail(error, "product: %s: %s", path, refusal);
    return (built->product.n > 0 && built->product.apply) ||
           fail(error, "product: %s must set n, to 1 or more, and apply", path);
}
