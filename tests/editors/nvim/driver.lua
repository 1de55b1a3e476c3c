-- Starts Neovim with the given arguments, then evaluates each line of standard input in it and prints the answer.
-- The editor is a process of its own so that it starts up and idles just as it does for a user.
local editor = vim.fn.jobstart({ vim.v.progpath, '--embed', '--headless', unpack(arg) }, { rpc = true })
local user = vim.fs.joinpath(vim.fs.dirname(arg[0]), 'user.lua')

vim.rpcrequest(editor, 'nvim_exec_lua', 'user = dofile(...)', { user })
for expression in io.lines() do
  local ok, value = pcall(vim.rpcrequest, editor, 'nvim_exec_lua', 'return ' .. expression, {})
  io.stdout:write(vim.json.encode({ ok = ok, value = value }), '\n')
  io.stdout:flush()
end
vim.rpcnotify(editor, 'nvim_command', 'qall!')
vim.fn.jobwait({ editor }, 10000)
