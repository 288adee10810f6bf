" Vim syntax file for Uro. Written by scripts/highlighting.py. Change the rules there.
if exists("b:current_syntax")
  finish
endif

syntax iskeyword @,48-57,_,192-255
" A text may span lines, and its two ends look alike.
syntax sync fromstart

syntax match uroName1 `\%#=1\v\C\.\k+>%(\()@!`
highlight default link uroName1 uroName
syntax match uroOperator2 `\%#=1\v\C%(\.\.|\|\||\*\=|\+\=|!\=|\%\=|\&\&|-\=|-\>|/\=|\<\=|\=\=|\=\>|\>\=|\*|\+|\?|\^|\||!|\%|\&|-|/|\<|\=|\>)`
highlight default link uroOperator2 uroOperator
syntax match uroBuiltin3 `\%#=1\v\c<%(recursivedirectories|recursivefiles|wholelocation|modification|directories|isdirectory|everything|arguments|extension|iscorrect|isregular|yesterday|creation|fullname|location|readonly|tomorrow|content|success|access|exists|hidden|isfile|islink|parent|sha256|count|depth|empty|exist|files|index|lines|today|name|path|rows|size|this|now)>`
highlight default link uroBuiltin3 uroBuiltin
syntax match uroType4 `\%#=1\v\c%(%(\k:\s)@9<=|%(\):\s)@9<=|%(\k\<)@9<=|%(<is\s)@9<=)<%(duration|rational|complex|instant|integer|natural|number|bytes|error|logic|short|byte|list|real|text|time|map|set)>`
highlight default link uroType4 uroType
syntax match uroType5 `\%#=1\v\C<%(Duration|Rational|Complex|Instant|Integer|Natural|Number|Bytes|Error|Logic|Short|Byte|List|Real|Text|Time|Map|Set)>`
highlight default link uroType5 uroType
syntax match uroKeyword6 `\%#=1\v\c<%(as\s+%(exact\s+)?table|as\s+%(exact\s+)?json|as\s+%(exact\s+)?csv|as\s+%(exact\s+)?tsv|keeping\s+both|otherwise|group\s+by|skipping|between|exactly|keeping|matches|without|before|escape|giving|inside|unique|after|first|order|where|desc|each|from|glob|last|skip|step|with|asc|as|by|to)>%(\s*%([-+*/%]\s*)?\=%(\>)@!|\+\+|--|[:\[]|\.%(\.)@!)@!`
highlight default link uroKeyword6 uroKeyword
syntax match uroFunction7 `\%#=1\v\c<%(\k+\()@=<%(recursivedirectories|lengthofshortest|commonbeginning|lengthoflongest|minutesbetween|recursivefiles|secondsbetween|monthsbetween|parseduration|thesameclocks|wholelocation|commonending|concatenated|hoursbetween|intersection|modification|parseinstant|parseinteger|thesameclock|thesamedates|yearsbetween|concatenate|countunique|daysbetween|directories|environment|existinside|formatclock|goldenratio|isdirectory|listisempty|parsenumber|removerange|thesamedate|beforetext|characters|everything|formatdate|formatsize|fullmonths|sameclocks|shiftright|startswith|substitute|textbefore|aftertext|arguments|character|christmas|codepoint|conjugate|dayofyear|emptylist|extension|factorial|fullyears|iscorrect|isregular|normalize|parsereal|parsetime|sameclock|samedates|shiftleft|substring|textafter|yesterday|casefold|contains|creation|endswith|fullname|location|rational|readonly|removeat|repeated|samedate|tomorrow|tooffset|truncate|average|capture|ceiling|complex|contain|content|entries|findall|indexof|instant|integer|letters|natural|newyear|product|replace|shuffle|success|tolocal|tolower|toupper|weekday|wrapadd|wrapmul|wrapsub|yearday|access|binary|bitand|bitxor|digits|easter|exists|filled|format|hidden|insert|isfile|islink|length|listof|median|number|parent|random|repeat|sha256|values|bitor|bytes|clear|count|depth|empty|exist|files|fixed|floor|lines|log10|lower|month|power|round|split|today|toutc|upper|words|acos|asin|atan|ceil|date|fill|join|keys|mean|name|path|push|real|rows|size|sqrt|text|time|trim|type|year|abs|all|any|avg|cos|div|exp|get|hex|log|max|min|now|pop|pow|set|sin|sum|tan|at|gb|kb|kk|ln|mb|pb|pi|tb|e|k)>`
highlight default link uroFunction7 uroFunction
syntax match uroConstant8 `\%#=1\v\c%([0-9)]\s)@9<=<%(milliseconds|millisecond|centuries|september|december|february|november|century|decades|january|minutes|october|seconds|august|decade|minute|months|second|april|hours|march|month|weeks|years|days|hour|july|june|week|year|day|may)>`
highlight default link uroConstant8 uroConstant
syntax match uroKeyword9 `\%#=1\v\c<%(continue|function|return|break|false|print|while|else|like|true|and|for|not|xor|if|in|is|or)>`
highlight default link uroKeyword9 uroKeyword
syntax match uroConstant10 `\%#=1\v\c<%(empty\s+list|false|none|null|true|nil)>`
highlight default link uroConstant10 uroConstant
syntax match uroName11 `\%#=1\v\C<%([0-9])@!\k+%(:\s)@=`
highlight default link uroName11 uroName
syntax match uroName12 `\%#=1\v\c%(%(<for\s)@9<=|%(<const\s)@9<=|%(<function\s)@9<=)\k+`
highlight default link uroName12 uroName
syntax match uroName13 `\%#=1\v\C%(^|%([{};])@9<=|%(\=\>)@9<=)\s*<\k+%(\s*%([-+*/%]\s*)?\=%(\>)@!|\+\+|--)@=`
highlight default link uroName13 uroName
syntax match uroKeyword14 `\%#=1\v\c<%(ref)>%(\s+\k+\s*:)@=`
highlight default link uroKeyword14 uroKeyword
syntax match uroKeyword15 `\%#=1\v\c%(^|%([{};])@9<=|%(\=\>)@9<=)\s*<%(export|extern|record|const|enum|type|use)>%(\s+%(\k|"))@=`
highlight default link uroKeyword15 uroKeyword
syntax match uroCommand16 `\%#=1\v\c%(^|%([{};])@9<=|%(\=\>)@9<=)\s*%(force\s+to\s+)?<%(create\s+directory|uroboros\s+stop|create\s+file|reaccess|remodify|uroboros|log\s+off|reverse|append|delete|expect|inside|log\s+on|remove|rename|unhide|unlock|order|sleep|write|copy|drop|exit|fail|hide|lock|move|open|swap|warn|add|cut|put|run)>%(\s*%([-+*/%]\s*)?\=%(\>)@!|\+\+|--|[:\[]|\.%(\.)@!)@!%(\()@!`
highlight default link uroCommand16 uroCommand
syntax match uroNumber17 `\%#=1\v\c%(%(<0x[0-9a-f]%(_?[0-9a-f])*|<0b[01]%(_?[01])*)%(gb|kb|kk|mb|pb|tb|k)?|%(<[0-9]%(_?[0-9])*%(\.[0-9]%(_?[0-9])*)?|\.[0-9]%(_?[0-9])*)%(e[-+]?[0-9]%(_?[0-9])*)?%(%(gb|kb|kk|mb|pb|tb|k)|[fjr])?)>`
highlight default link uroNumber17 uroNumber
syntax match uroText18 `\%#=1\v\C<U\+[0-9a-fA-F]{4,6}>`
highlight default link uroText18 uroText
syntax region uroText19 contains=@uroBytes matchgroup=uroText start=`\%#=1\v\C<[bB]'` end=`\%#=1\v\C'|$`
highlight default link uroText19 uroText
syntax region uroText20 contains=@uroEscapedText matchgroup=uroText start=`\%#=1\v\C'` end=`\%#=1\v\C'|$`
highlight default link uroText20 uroText
syntax region uroText21 contains=@uroPlainText matchgroup=uroText start=`\%#=1\v\C"` end=`\%#=1\v\C"%(")@!`
highlight default link uroText21 uroText
syntax region uroText22 contains=@uroEscapedTemplate matchgroup=uroText start=`\%#=1\v\C\$'` end=`\%#=1\v\C'|$`
highlight default link uroText22 uroText
syntax region uroText23 contains=@uroPlainTemplate matchgroup=uroText start=`\%#=1\v\C\$"` end=`\%#=1\v\C"%(")@!`
highlight default link uroText23 uroText
syntax region uroComment24 matchgroup=uroComment start=`\%#=1\v\C/\*` end=`\%#=1\v\C\*/`
highlight default link uroComment24 uroComment
syntax match uroComment25 `\%#=1\v\C//.*|^#!.*`
highlight default link uroComment25 uroComment
syntax region uroCode26 contained contains=@uroBracketed matchgroup=uroCode start=`\%#=1\v\C[(\[]` end=`\%#=1\v\C[)\]]|$`
highlight default link uroCode26 uroCode
syntax region uroCode27 contained contains=@uroChoice matchgroup=uroOperator start=`\%#=1\v\C\?` end=`\%#=1\v\C:|%(\})@=|$`
highlight default link uroCode27 uroCode
syntax region uroFormat28 contained contains=@uroFormat matchgroup=uroFormat start=`\%#=1\v\C:` end=`\%#=1\v\C%(\})@=|$`
highlight default link uroFormat28 uroFormat
syntax region uroCode29 contained contains=@uroHole matchgroup=uroBrace start=`\%#=1\v\C\{` end=`\%#=1\v\C\}|$`
highlight default link uroCode29 uroCode
syntax match uroEscape30 contained `\%#=1\v\C\{\{|\}\}`
highlight default link uroEscape30 uroEscape
syntax match uroEscape31 contained `\%#=1\v\C\\x[0-9a-fA-F]{2}`
highlight default link uroEscape31 uroEscape
syntax match uroEscape32 contained `\%#=1\v\C\\%([nrt\\']|u\{[0-9a-fA-F]+\})`
highlight default link uroEscape32 uroEscape
syntax match uroEscape33 contained `\%#=1\v\C""`
highlight default link uroEscape33 uroEscape

syntax cluster uroBracketed contains=uroCode26,uroComment25,uroComment24,uroText23,uroText22,uroText21,uroText20,uroText19,uroText18,uroNumber17,uroConstant10,uroKeyword9,uroConstant8,uroFunction7,uroKeyword6,uroType5,uroType4,uroBuiltin3,uroOperator2,uroName1
syntax cluster uroBytes contains=uroEscape32,uroEscape31
syntax cluster uroChoice contains=uroCode27,uroCode26,uroComment25,uroComment24,uroText23,uroText22,uroText21,uroText20,uroText19,uroText18,uroNumber17,uroConstant10,uroKeyword9,uroConstant8,uroFunction7,uroKeyword6,uroType5,uroType4,uroBuiltin3,uroOperator2,uroName1
syntax cluster uroEscapedTemplate contains=uroEscape32,uroEscape30,uroCode29
syntax cluster uroEscapedText contains=uroEscape32
syntax cluster uroFormat contains=uroCode29
syntax cluster uroHole contains=uroFormat28,uroCode27,uroCode26,uroComment25,uroComment24,uroText23,uroText22,uroText21,uroText20,uroText19,uroText18,uroNumber17,uroConstant10,uroKeyword9,uroConstant8,uroFunction7,uroKeyword6,uroType5,uroType4,uroBuiltin3,uroOperator2,uroName1
syntax cluster uroPlainTemplate contains=uroEscape33,uroEscape30,uroCode29
syntax cluster uroPlainText contains=uroEscape33

highlight default link uroComment Comment
highlight default link uroText String
highlight default link uroEscape SpecialChar
highlight default link uroBrace Special
highlight default link uroFormat Special
highlight default link uroNumber Number
highlight default link uroConstant Constant
highlight default link uroKeyword Keyword
highlight default link uroCommand Statement
highlight default link uroOperator Operator
highlight default link uroType Type
highlight default link uroFunction Function
highlight default link uroBuiltin Identifier

let b:current_syntax = "uro"
