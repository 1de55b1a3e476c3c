-- :checkhealth leftmost
local M = {}

local server = require('leftmost.server')

function M.check()
  vim.health.start('leftmost')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('The language server needs Neovim 0.11 or later.')
  end
  local cmd = vim.lsp.config.leftmost.cmd
  local problem = server.problem(cmd)
  if problem then
    return vim.health.error(problem)
  end
  local program = server.program(cmd)
  local result = vim.system({ program, '--version' }, { text = true }):wait(10000)
  if result.code ~= 0 then
    return vim.health.error(('`%s --version` failed: %s'):format(program, result.stderr))
  end
  vim.health.ok(('%s at %s'):format(vim.trim(result.stdout), vim.fn.exepath(program)))
  local clients = vim.lsp.get_clients({ name = 'leftmost' })
  vim.health.info(#clients > 0 and 'The server is running.' or 'The server starts when a grammar is opened.')
end

return M
