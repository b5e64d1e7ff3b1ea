-- Works in the open contract as a person would, through Neovim's own commands, and prints what it saw as JSON.
local seen = {}
local contract = vim.api.nvim_get_current_buf()

local function await(what, condition)
  assert(vim.wait(30000, condition, 20), 'Timed out waiting for ' .. what)
end

local function keys(typed)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(typed, true, false, true), 'tx', false)
end

local function go_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(text) > 0, 'The buffer lacks ' .. text)
end

local function findings(count)
  await(count .. ' findings', function() return #vim.diagnostic.get(contract) == count end)
  local shown = vim.tbl_map(function(finding)
    local code = finding.code or finding.user_data.lsp.code
    return (finding.lnum + 1) .. ' ' .. code
  end, vim.diagnostic.get(contract))
  return vim.fn.sort(shown)
end

local function quick_fix(title)
  local tick = vim.b.changedtick
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if options.format_item(item):find(title, 1, true) then return choose(item) end
    end
  end
  vim.lsp.buf.code_action()
  await('a quick fix with ' .. title, function() return vim.b.changedtick ~= tick end)
  return vim.trim(vim.api.nvim_get_current_line())
end

local function hover()
  vim.lsp.buf.hover()
  await('the hover', function() return #vim.api.nvim_list_wins() == 2 end)
  local window = vim.api.nvim_list_wins()[2]
  local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
  vim.api.nvim_win_close(window, true)
  return table.concat(lines, '\n')
end

-- The menu arrives later, and Neovim drops it unless it is still in Insert mode.
local function complete(typed)
  local words
  vim.o.completeopt = 'menuone,noinsert'
  _G.read_menu = function()
    await('the menu', function() return vim.fn.pumvisible() == 1 end)
    words = vim.tbl_map(function(item) return item.word end, vim.fn.complete_info({ 'items' }).items)
  end
  keys(typed .. '<C-x><C-o><Cmd>lua read_menu()<CR><C-y><Esc>')
  return { words = words, line = vim.trim(vim.api.nvim_get_current_line()) }
end

local function definition()
  vim.lsp.buf.definition()
  await('the jump', function() return vim.api.nvim_get_current_buf() ~= contract end)
  return { file = vim.fn.expand('%:t'), line = vim.trim(vim.api.nvim_get_current_line()) }
end

local function work()
  seen.opened = findings(3)

  go_to("'409'")
  keys('2dd')
  seen.edited = findings(2)

  go_to('INVOICE_NOT_FOUNT')
  seen.fixed_line = quick_fix('INVOICE_NOT_FOUND')
  seen.fixed = findings(1)

  go_to('INVOICE_NOT_FOUND')
  seen.hover = hover()
  seen.completion = complete('CINV')

  go_to('INVOICE_NOT_FOUND')
  seen.definition = definition()
end

local _, failure = pcall(work)
seen.failure = failure
io.stdout:write(vim.fn.json_encode(seen))
vim.cmd('qall!')
