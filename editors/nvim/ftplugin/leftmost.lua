if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = true

vim.bo.commentstring = '// %s'
vim.bo.comments = 's1:/*,mb:*,ex:*/,://,b:#'
-- Carry a comment on to the next line, but never wrap a rule.
vim.opt_local.formatoptions:remove('t')
vim.opt_local.formatoptions:append('crql')

vim.b.undo_ftplugin = 'setlocal commentstring< comments< formatoptions<'
