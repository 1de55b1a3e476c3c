---@type vim.lsp.Config
return {
  cmd = { require('leftmost.server').find(), 'lsp', '--stdio' },
  filetypes = { 'leftmost', 'antlr4', 'yacc', 'lark' },
  root_markers = { '.git' },
  settings = { leftmost = { notation = 'auto', target = 'auto' } },
  -- Sent at the start as well, so that the first diagnostics already follow the settings.
  before_init = function(params, config)
    params.initializationOptions = config.settings.leftmost
  end,
}
