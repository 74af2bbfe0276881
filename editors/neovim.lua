-- Put this into init.lua, or load it from there with dofile.
vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile" }, {
  pattern = { "*.cprog", "*.dioph", "*.spec", "*.lola" },
  callback = function(event)
    if not vim.g.cprog_client then
      vim.g.cprog_client = vim.lsp.start_client({ name = "cprog", cmd = { "cprog-lsp" } })
    end
    vim.lsp.buf_attach_client(event.buf, vim.g.cprog_client)
    vim.keymap.set("n", "gd", vim.lsp.buf.definition, { buffer = event.buf })
    vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = event.buf })
  end,
})

vim.api.nvim_create_user_command("CprogCancel", function()
  vim.lsp.buf_request(0, "workspace/executeCommand", { command = "cprog.cancel" }, function() end)
end, {})
