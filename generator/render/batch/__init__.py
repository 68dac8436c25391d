"""Many similar documents from one run of Typst.

A class's sheets consist of the same blocks with other digits in them, and all digits are equally wide. So each shape
of block is typeset once (`manuscript`, `galley`). A document's pages are those blocks with its digits and figures
put in, one below the other (`paging`, `assembly`, `files`).
"""
