# Draws the convergence.dat that step-6 has written into convergence.svg.
# Exponential convergence is a straight line on these axes.
reset
set terminal svg size 720,420 background 'white'
set output 'convergence.svg'
set xlabel 'cube root of the number of DoFs'
set ylabel 'H1 error'
set logscale y
set format y '1e%T'
set grid
set key outside noenhanced
plot for [method = 0:*] 'convergence.dat' index method using ($1**(1./3)):2 \
  with linespoints linewidth 2 pointtype 7 pointsize 0.4 title columnheader(1)
