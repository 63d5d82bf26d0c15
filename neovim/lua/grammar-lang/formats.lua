-- Which buffers the server reads, and as what format.
local M = {}

local by_filetype = {
  abnf = "abnf",
  antlr4 = "antlr",
  bnf = "ebnf",
  ebnf = "ebnf",
  grammar = "grammar",
  lark = "lark",
  xml = "jflap",
  yacc = "bison",
}

M.filetypes = vim.tbl_keys(by_filetype)
table.sort(M.filetypes)

--- The buffer's format, or nil if it is not the server's business.
function M.of(buffer)
  local filetype, name = vim.bo[buffer].filetype, vim.api.nvim_buf_get_name(buffer)
  -- Neovim gives all unnamed buffers one URI, so the server would mix their texts up.
  if name == "" or (filetype == "xml" and not name:lower():match("%.jff$")) then
    return nil
  end
  return by_filetype[filetype] or "grammar"
end

return M
