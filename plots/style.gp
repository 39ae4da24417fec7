# Loaded before every plot script. docs/report.md lists the variables and data that a script gets.
set encoding utf8

# A script starts with `eval canvas(ROWS, COLUMNS, WIDTH, HEIGHT)`: a grid of panels, each of that
# size in inches.
svg(w, h) = sprintf("set terminal svg size %d,%d font 'sans-serif,13' background 'white'", \
                    100 * w, 100 * h)
pdf(w, h) = sprintf("set terminal pdfcairo size %fin,%fin font 'Sans,13'", w, h)
canvas(rows, columns, w, h) = \
    (figure_format eq 'svg' ? svg(columns * w, rows * h) : pdf(columns * w, rows * h)) \
    . sprintf("; set output figure_file; set multiplot layout %d,%d", rows, columns) \
    . (footnote eq '' ? '' : " title footnote noenhanced font ',10'")

# The same for one panel for each value of `panels`, at most `across` in a row.
least(a, b) = a < b ? a : b
most(a, b) = a > b ? a : b
panel_canvas(across, w, h) = canvas((panels + across - 1) / across, least(panels, across), w, h)

# Okabe and Ito's colours, which survive colour blindness, and eight more. Each has its own marker
# as well, and the markers change from one round of colours to the next.
array colours[16] = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#000000', '#e69f00', '#56b4e9', \
                     '#777777', '#7b2fbe', '#8c510a', '#9acd00', '#00cfc1', '#f01fd0', '#4f6600', \
                     '#1a1a8c', '#800040']
array markers[15] = [7, 4, 9, 12, 5, 11, 6, 8, 13, 10, 2, 15, 1, 14, 3]
colour(i) = colours[(i - 1) % 16 + 1]
marker(i) = markers[(i - 1) % 15 + 1]
do for [i = 1:240] {
    set linetype i linecolor rgb colour(i) pointtype marker(i) linewidth 1.5 pointsize 0.8
}
set linetype cycle 240
set style line 101 linecolor rgb '#555555' linewidth 1 dashtype 2
set style line 102 linecolor rgb '#555555' linewidth 1 dashtype 3

# A curve that is just a solver, or a walker, looks the same in every figure.
position(item, list) = sum [i = 1:words(list)] word(list, i) eq item ? i : 0
look(c) = curve_look[c] ? curve_look[c] : \
          position(curve_name[c], 'event stepped') ? position(curve_name[c], 'event stepped') : \
          curve_style[c]

# A curve's name with its fitted slope, if it has one.
known(number) = number == number
with_slope(c, slope) = curve_name[c] . (known(slope) ? sprintf(': slope %.2f', slope) : '')

# A text in lines of at most `width` characters, broken after a blank, comma or colon if possible.
gap_before(text, i) = i < 1 ? 0 : strstrt(' ,:', text[i:i]) ? i : gap_before(text, i - 1)
line_end(text, width) = gap_before(text, width) > width / 4 ? gap_before(text, width) : width
wrapped(text, width) = strlen(text) <= width ? text : \
    text[1:line_end(text, width)] . "\n" . wrapped(text[line_end(text, width) + 1:], width)
line_count(text) = 1 + sum [i = 1:strlen(text)] text[i:i] eq "\n"

# Names come from users, so the key and the titles take no enhanced text.
set key below height 0.7 Left reverse noenhanced samplen 2 font ',11'
set title noenhanced
set border 3 linecolor rgb '#333333'
set tics nomirror out scale 0.6
set xlabel offset 0, 0.5
set grid ytics linetype 1 linecolor rgb '#e4e4e4' linewidth 0.5
set errorbars 0.6
set format '%g'
