if exists("b:current_syntax")
  finish
endif

syntax include @hopRust syntax/rust.vim
unlet! b:current_syntax

syntax match hopToken /\<_*\u\w*/
syntax match hopBinding /\<\h\w*\ze\s*\%(::\@!\|@\)/
syntax match hopRule /\<_*\l\w*\ze\s*\%(<[[:alnum:]_, ]*>\s*\)\?\%(->\|=>\@!\|\n\s*=>\@!\)/
syntax match hopOperator /=>?\?\|->\|\.\.\|[=|>?*+!]/
syntax match hopKeyword /%\%(left\|right\|nonassoc\|error\|glue\)\>/

" These words are keywords only where they begin an item, or end a token.
let s:words = 'pub|mode|include|use|grammar|where|state|error|tokens|location|bytes|ignore_case'
execute 'syntax match hopKeyword /\v%(^|[;{])\s*\zs%(' . s:words . '|contextual_lexer)>%(\s*[-=])@!/'
syntax match hopKeyword /\<\%(pop\ze\s*;\|\%(push\|switch\)\ze\s\+\w\+\s*;\|scan\ze\s\+\h\)/
syntax match hopKeyword /^k\s*=\s*\w\+/
syntax region hopLexeme matchgroup=hopKeyword start=/\v%(^|[;{])@1<=\s*%(token|skip)>%(\s*[-=])@!/
      \ end=/\ze;/ contains=TOP
syntax keyword hopPatternWord except nested until contained containedin=hopLexeme

syntax region hopString start=/\<b"\|"/ skip=/\\./ end=/"/
syntax region hopRegex start=/\<b\?r\z(#*\)"/ end=/"\z1/
syntax region hopCondition start=/#\[/ end=/\]/ contains=hopString
syntax region hopAction matchgroup=hopOperator start=/=>?\?\_s*{/ end=/}/ contains=@hopRust
syntax match hopComment +//.*+ contains=@Spell
syntax region hopBlockComment start=+/\*+ end=+\*/+ contains=hopBlockComment,@Spell
syntax sync fromstart

highlight default link hopToken Constant
highlight default link hopBinding Identifier
highlight default link hopRule Function
highlight default link hopOperator Operator
highlight default link hopKeyword Keyword
highlight default link hopPatternWord Keyword
highlight default link hopString String
highlight default link hopRegex String
highlight default link hopCondition PreProc
highlight default link hopComment Comment
highlight default link hopBlockComment Comment

let b:current_syntax = "hop"
