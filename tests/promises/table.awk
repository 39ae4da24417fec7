# awk -f table.awk OLD.csv NEW.csv: prints what NEW lacks of OLD. NEW may have more columns, in any
# order, its rows in another order, and a value where OLD has none.

function split_csv(line, cells,    count) {
    for (line = line ","; match(line, /^("([^"]|"")*"|[^,]*),/); line = substr(line, RLENGTH + 1))
        cells[++count] = substr(line, 1, RLENGTH - 1)
    return count
}

function same(old, new) {
    if (old == "" || old "" == new "")
        return 1
    return old ~ NUMBER && new ~ NUMBER && ((old - new) / (old + 0 ? old : 1e-100)) ^ 2 < 1e-18
}

# The first column in which the rows differ, or 0.
function difference(old_row, new_row,    c) {
    for (c = 1; c <= width[1]; c++)
        if (!same(cell[1, old_row, c], cell[2, new_row, column[2, heading[c]]]))
            return c
    return 0
}

function find(old_row,    r) {
    for (r = 2; r <= rows[2]; r++)
        if (!(r in taken) && !difference(old_row, r))
            return taken[r] = 1
    return 0
}

BEGIN { NUMBER = "^-?[0-9.]+(e[-+]?[0-9]+)?$" }

{
    side = FILENAME == ARGV[1] ? 1 : 2
    rows[side] = FNR
    count = split_csv($0, cells)
    for (c = 1; c <= count; c++)
        cell[side, FNR, c] = cells[c]
}

# A heading may repeat, so each is known by its text and its count.
FNR == 1 {
    width[side] = count
    for (c = 1; c <= count; c++) {
        name = cells[c] " (" ++seen[side, cells[c]] ")"
        column[side, name] = c
        if (side == 1)
            heading[c] = name
    }
}

END {
    for (c = 1; c <= width[1]; c++)
        if (!((2, heading[c]) in column))
            lost = lost " " heading[c]
    if (lost)
        print ARGV[2] ": lost the columns" lost
    else if (rows[1] != rows[2])
        print ARGV[2] ": " rows[2] " lines, not " rows[1]
    for (r = 2; !lost && r <= rows[1]; r++)
        if (!find(r)) {
            c = difference(r, r)
            printf "%s:%d: lost the row %s; here %s is '%s', not '%s'\n", ARGV[2], r, cell[1, r, 1],
                   heading[c], cell[2, r, column[2, heading[c]]], cell[1, r, c]
        }
}
