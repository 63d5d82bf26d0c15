local M = {}

local function check_server(cmd)
  if type(cmd) ~= "table" then
    return vim.health.info("The server is started by a function of your own")
  end
  if vim.fn.executable(cmd[1]) == 0 then
    return vim.health.error(cmd[1] .. " is not on PATH", {
      "Run `pipx install .` in a clone of grammar-lang,",
      "or give its path: vim.lsp.config('grammar_lang', { cmd = { '/path/to/grammar-lang-server' } })",
    })
  end
  local result = vim.system(vim.list_extend(vim.deepcopy(cmd), { "--version" }), { text = true }):wait(10000)
  if result.code == 0 then
    vim.health.ok(vim.trim(result.stdout))
  else
    vim.health.error(cmd[1] .. " does not start: " .. vim.trim(result.stderr))
  end
end

function M.check()
  vim.health.start("grammar-lang")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Neovim 0.11 or later is needed")
  end
  check_server(vim.lsp.config.grammar_lang.cmd)
  local buffers = 0
  for _, client in ipairs(vim.lsp.get_clients({ name = "grammar_lang" })) do
    buffers = buffers + vim.tbl_count(client.attached_buffers)
  end
  vim.health.info(("Buffers attached: %d"):format(buffers))
end

return M
