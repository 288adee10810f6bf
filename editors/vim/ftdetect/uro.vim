" A script is known by its extension or by its #! line.
autocmd BufNewFile,BufRead *.uro setlocal filetype=uro
autocmd BufRead * if getline(1) =~# '^#!.*[/ ]uro\%(\s\|$\)' | setlocal filetype=uro | endif
