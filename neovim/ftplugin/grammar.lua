vim.bo.commentstring = "# %s"
vim.bo.comments = "s1:/*,mb:*,ex:*/,://,:#"
vim.opt_local.iskeyword:append("39") -- the prime of E'
vim.b.undo_ftplugin = "setlocal commentstring< comments< iskeyword<"
