--- The colours that the pages of `explain` and `compare` share, as CSS.
return [[
:root { color-scheme: light dark; --ink: #1d2823; --soft: #5b6a62; --paper: #fff; --panel: #f4f7f5;
  --line: #d8e0db; --accent: #1c7550; --bar: #86c7a8; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e2eae5; --soft: #9aaba1; --paper: #151b18; --panel: #1c2420; --line: #323e37;
    --accent: #6fd1a4; --bar: #3c8563; }
}]]
