# From a release's expwalk.h, without its comments and with each macro on one line, writes a program
# that prints all that a compiled caller relies on. It must print the same with any later header.
BEGIN {
    print "#include <expwalk.h>\n#include <stdio.h>"
    print "#define VALUE(name) printf(#name \" = %g\\n\", (double)(name));"
    print "#define FIELD(type, name) \\"
    print "    printf(#type \".\" #name \": at %zu, %zu bytes, same type %d\\n\", \\"
    print "           offsetof(type, name), sizeof((type *)0)->name, \\"
    print "           __builtin_types_compatible_p(__typeof__(&((type *)0)->name), \\"
    print "                                        __typeof__(&((struct old_##type *)0)->name)));"
    print "#define DEFAULT(type, name) \\"
    print "    printf(#type \".\" #name \" starts as \"); \\"
    print "    for (size_t i = 0; i < sizeof new_##type.name; i++) \\"
    print "        printf(\"%02x\", ((const unsigned char *)&new_##type.name)[i]); \\"
    print "    puts(\"\");"
    # The one struct that callers allocate and that records no size.
    body = "VALUE(sizeof(expwalk_error))\n"
}

function print_each(macro, type, first,    i) {
    for (i = first; i <= count; i++)
        body = body macro "(" type ", " names[i] ")\n"
}

/^#define EXPWALK_[A-Z_]*_INIT/ {
    print "static const " type " new_" type " = " $2 ";"
    print_each("DEFAULT", type, 2)
    body = body "VALUE(new_" type ".size == sizeof(" type "))\n"
    next
}
/^#define EXPWALK_[A-Z_]* +[^ ]/ { body = body "VALUE(" $2 ")\n" }
/^ *EXPWALK_[A-Z_]*/ { sub(/,/, ""); body = body "VALUE(" $1 ")\n" }

/^typedef struct \{/ { in_struct = 1; members = ""; count = 0; next }
in_struct && /^\}/ {
    type = substr($2, 1, length($2) - 1)
    print "struct old_" type " {\n" members "};"
    print_each("FIELD", type, 1)
    in_struct = 0
}
in_struct && /;/ {
    members = members $0 "\n"
    gsub(/\)\(.*|\[[0-9]*\]|;/, "")
    for (i = 1; i <= split($0, declarators, ","); i++)
        if (match(declarators[i], /[a-z_0-9]+ *$/))
            names[++count] = substr(declarators[i], RSTART, RLENGTH)
    next
}

# A function is declared again, which compiles only if its type is the same.
/^[a-z].*expwalk_[a-z_]*\(/, /;/ { print }

END { print "int main(void)\n{\n" body "}" }
