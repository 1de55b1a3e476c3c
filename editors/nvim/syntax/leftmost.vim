" The native notation. Brackets, braces and * + ? stay uncoloured: whether they
" are terminals or operators depends on the whole file, which only the server reads.
if exists('b:current_syntax')
  finish
endif

" Vim has no class for the letters of every script; the gap holds arrows, primes and other symbols.
let s:letter = '[0-9A-Za-z_\u00c0-\u1fff\u2c00-\uffdc]'
let s:name = '%(' .. s:letter .. '+|\<' .. s:letter .. '[^<>|]*\>)[''′]*'
let s:arrow = '%(-\>|→|⟶|::\=|:|\=)'

" Of two items that start in one column, the later one wins.
" A name takes its primes with it, so that E' opens no string.
execute 'syntax match leftmostName /\v' .. s:name .. '/'
execute 'syntax match leftmostEmpty /\v%(epsilon|eps|ε|ϵ|λ)%(' .. s:letter .. '|[''′])@!/'
execute 'syntax match leftmostRule /\v%(%(^|[;.]\s)\s*%(\(\d+\)\s*)?)@40<=' .. s:name .. '\ze\s*' .. s:arrow .. '/'
      \ 'nextgroup=leftmostArrow skipwhite'
execute 'syntax match leftmostRule /\v^' .. s:name .. '\ze\s*\n\s*' .. s:arrow .. '/'
      \ 'nextgroup=leftmostArrow skipwhite skipnl'
execute 'syntax match leftmostArrow /\v' .. s:arrow .. '/ contained'
syntax match leftmostBar /|/

syntax match leftmostString /\v"%(\\.|[^"\\])*"|'%(\\.|[^'\\])*'/
syntax match leftmostString /\v(["'])\\\1\1@!/
syntax match leftmostEmpty /\v''|""|\%empty>/

syntax match leftmostDirective /\v^\s*\zs\%%(start|left|right|nonassoc|target|notation|accept|reject)>/
syntax region leftmostTokenLine matchgroup=leftmostDirective start=/\v^\s*\zs\%%(token|skip)>/ end=/$/
      \ contains=leftmostName,leftmostString,leftmostRegex,leftmostComment
syntax match leftmostRegex +\v/[/*]@!%(\\.|\[%(\\.|[^]\\])*\]|[^/\\[])*/+ contained

syntax match leftmostNumber /\v^\s*\zs\(\d+\)|%(\s\s|\t)@2<=\(\d+%(,\s*\d+)*\)\ze\s*$/
" Inside a rule, # and (* can also be terminals: a#b, # | x, (*p).
syntax match leftmostComment excludenl +\v%(//|^\s*\zs#|\s@1<=#%(x\x|\s*%(\||$))@!).*+ contains=@Spell
syntax region leftmostComment start=+/\*+ end=+\*/+ contains=@Spell
syntax region leftmostComment start=/\v^\s*\zs\(\*\)@!|\(\*%(\s*\|)@!%(\s|$|[^()]*\*\))@=/ end=/\*)/ contains=@Spell
syntax sync minlines=200

highlight default link leftmostRule Function
highlight default link leftmostArrow Operator
highlight default link leftmostBar Operator
highlight default link leftmostEmpty Constant
highlight default link leftmostString String
highlight default link leftmostRegex String
highlight default link leftmostDirective PreProc
highlight default link leftmostNumber Comment
highlight default link leftmostComment Comment

let b:current_syntax = 'leftmost'
