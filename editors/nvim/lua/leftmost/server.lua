-- Finds the server program, and says what to do when there is none.
local M = {}

local NAME = 'leftmost'
local INSTALL = 'To install the server, run `cargo install --locked --path .` in its checkout, then restart Neovim.'

---The program on PATH, else the one in Cargo's folder, which a desktop launcher often leaves off PATH.
---@return string program The bare name when it is in neither place.
function M.find()
  local installed = vim.fs.normalize('~/.cargo/bin/' .. NAME)
  if vim.fn.executable(NAME) == 0 and vim.fn.executable(installed) == 1 then
    return installed
  end
  return NAME
end

---@param cmd string[]|function The `cmd` of a `vim.lsp.Config`.
---@return string? problem Why it cannot run and how to mend that; nil when it can.
function M.problem(cmd)
  if type(cmd) ~= 'table' or vim.fn.executable(cmd[1]) == 1 then
    return nil
  end
  if cmd[1] == NAME then
    return 'leftmost: the server is not on PATH or in ~/.cargo/bin.\n' .. INSTALL
  end
  return ('leftmost: cannot run %s. Correct `cmd` in vim.lsp.config, or remove it.\n'):format(cmd[1]) .. INSTALL
end

---@param cmd string[]|function The `cmd` of a `vim.lsp.Config`.
---@return string program
function M.program(cmd)
  return type(cmd) == 'table' and cmd[1] or M.find()
end

return M
