autocmd BufRead,BufNewFile *.hop setfiletype hop
