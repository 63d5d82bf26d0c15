local t = ...

t.open("sums.grammar", { "E -> E + T | T", "T -> id  # a name" })
t.same({ vim.bo.filetype, vim.bo.commentstring }, { "grammar", "# %s" })
for column, group in pairs({ [1] = "grammarHead", [3] = "grammarOperator", [12] = "grammarComment" }) do
  t.same(vim.fn.synIDattr(vim.fn.synID(2, column, 1), "name"), group)
end

t.eventually("the warning", function()
  return vim.deep_equal(t.warnings(), { "left-recursion" })
end)

vim.lsp.buf.hover()
local hover = t.window_with("FIRST")
t.has(hover, "FIRST = `{ id }`")
t.has(hover, "FOLLOW = `{ +, $ }`")

vim.lsp.buf.code_action({
  apply = true,
  filter = function(action)
    return action.title == "Remove left recursion"
  end,
})
t.eventually("the warning to go", function()
  return #t.warnings() == 0
end)
t.same(t.text():gsub(" +", " "), "E -> T E'\nE' -> + T E' | ε\nT -> id # a name")

t.eventually("the lens", function()
  local lens = vim.lsp.codelens.get(0)[1]
  return lens and lens.command.title:find("· LL(1)", 1, true)
end)
